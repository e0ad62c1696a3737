//! Lays out the Capacity screen.

use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use super::{CapacityScreen, chart};
use crate::tui::look::row;
use crate::tui::paint::{Grid, Paint, cells, height_of, right, split_bottom, split_left, split_top};
use crate::whatif::capacity::{Analysis, Explanation, Profile};

/// The longest question, and a gap.
const QUESTION_WIDTH: u16 = 15;
/// With its frame. It holds most explanations, so that the chart seldom changes its size from one period to the next.
const USUAL_TEXT_HEIGHT: u16 = 8;
/// With its frame.
const LEAST_CHART_HEIGHT: u16 = 7;
/// A panel's frame and margins.
const FRAME_WIDTH: u16 = 4;
const FRAME_HEIGHT: u16 = 2;
/// Beside a name in the list: the mark of the selection, the verdict, and the gaps.
const LIST_EXTRA: usize = 14;
/// The most of the width that the list takes.
const LIST_SHARE: f32 = 0.36;
const LIST_GAP: u16 = 2;

impl CapacityScreen {
    /// `plan_name` says which plan this is.
    pub fn draw(&self, paint: &mut Paint<'_>, area: Rect, plan_name: &str) {
        let Some(analysis) = &self.analysis else { return };
        let explanation = analysis.explain(self.selected, self.progress(analysis));
        let width = area.width.saturating_sub(FRAME_WIDTH);
        let answers = explanation.answers.iter().map(|(_, answer)| [Line::raw(answer.clone())]);
        // On the frame, the headline leaves the chart one more row.
        let is_title = Span::raw(&explanation.headline).width() <= usize::from(width);
        let headline = if is_title { 0 } else { height_of(&[Line::raw(explanation.headline.clone())], width) };
        let needed = FRAME_HEIGHT
            + headline
            + answers.map(|answer| height_of(&answer, width.saturating_sub(QUESTION_WIDTH))).sum::<u16>();
        let (top, bottom) =
            split_bottom(area, needed.max(USUAL_TEXT_HEIGHT).min(area.height.saturating_sub(LEAST_CHART_HEIGHT)));
        self.draw_load(paint, top, analysis, plan_name);
        draw_explanation(paint, bottom, explanation, is_title);
        if let Some(terms) = analysis.terms()
            && analysis.is_worth_trying(self.selected)
        {
            paint.edge_note(bottom, false, row![paint.look.muted(terms)]);
        }
    }

    fn draw_load(&self, paint: &mut Paint<'_>, area: Rect, analysis: &Analysis, plan_name: &str) {
        let (look, chain, profile) = (paint.look, analysis.chain(), &analysis.profiles[self.selected.profile]);
        let inner = paint.panel(area, &profile.title(&chain.period_name));
        paint.edge_note(area, true, row![look.accent(plan_name.to_owned())]);
        let layers = profile.layers(chain, chart::ITEM_PATTERNS.len());

        let longest = analysis.profiles.iter().map(|profile| Span::raw(&profile.name).width()).max().unwrap_or(0);
        let (list, rest) =
            split_left(inner, cells(longest + LIST_EXTRA).min((f32::from(area.width) * LIST_SHARE) as u16));
        let entry = |profile: &Profile| {
            let style = if profile.total_excess() > 0.0 { look.theme.bad } else { look.theme.muted };
            vec![row![profile.name.clone()], right(Span::styled(profile.verdict(), style))]
        };
        let (list, key) = split_bottom(list, 1);
        paint.grid(list, Grid::new(&[], analysis.profiles.iter().map(entry).collect()).selected(self.selected.profile));
        let key = Rect { width: key.width + LIST_GAP + chart::SCALE_WIDTH, ..key };
        paint.line(key, chart::key(look, profile, &layers));

        let shown = chart::draw(paint, split_left(rest, LIST_GAP).1, profile, &layers, self.selected.period);
        if profile.totals.iter().all(|&total| total == 0.0) {
            let middle = split_top(split_left(rest, LIST_GAP + chart::SCALE_WIDTH).1, rest.height / 2).1;
            paint.text(middle, [row![look.good(analysis.summary(self.selected.profile))].centered()]);
        }
        let mut room = usize::from(inner.width);
        if shown.len() < chain.periods {
            let note = row![look.muted(format!("{} to {} of {}", shown.start + 1, shown.end, chain.periods))];
            room = room.saturating_sub(note.width() + usize::from(LIST_GAP));
            paint.edge_note(area, false, note);
        }
        paint.put(split_bottom(area, 1).1, 1, 0, off_frame(chart::legend(look, &layers, room)));
    }
}

/// Keeps a line that is written over a frame from taking on the frame's style.
fn off_frame(line: Line<'static>) -> Line<'static> {
    line.spans.into_iter().map(|span| Span { style: Style::reset().patch(span.style), ..span }).collect()
}

fn draw_explanation(paint: &mut Paint<'_>, area: Rect, explanation: Explanation, is_title: bool) {
    let look = paint.look;
    let mut rest = paint.panel(area, "");
    let headline = if explanation.is_trouble { look.bad(explanation.headline) } else { explanation.headline.into() };
    if is_title {
        paint.put(area, 1, 0, off_frame(row![" ", headline.bold(), " "]));
    } else {
        rest = paint.text(rest, [row![headline.bold()]]);
    }
    for (question, answer) in explanation.answers {
        let (questions, answers) = split_left(rest, QUESTION_WIDTH);
        paint.line(questions, row![look.accent(question)]);
        let below = paint.text(answers, [Line::raw(answer)]);
        rest = split_top(rest, answers.height - below.height).1;
    }
}
