//! Lays out the Capacity screen.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::{CapacityScreen, chart};
use crate::tui::look::row;
use crate::tui::paint::{Grid, Paint, cells, height_of, right, split_bottom, split_left, split_top};
use crate::whatif::capacity::{Analysis, Explanation, Profile};

/// The longest question, and a gap.
const QUESTION_WIDTH: u16 = 15;
/// With its frame. It holds most explanations, so that the chart seldom changes its size from one period to the next.
const USUAL_TEXT_HEIGHT: u16 = 9;
/// With its frame and its legend.
const LEAST_CHART_HEIGHT: u16 = 8;
/// A panel's frame and margins.
const FRAME_WIDTH: u16 = 4;
const FRAME_HEIGHT: u16 = 2;
/// Beside a name in the list: the mark of the selection, the verdict, and the gaps.
const LIST_EXTRA: usize = 14;
/// The list takes at most this part of the width.
const LIST_DIVISOR: u16 = 3;
const LIST_GAP: u16 = 2;

impl CapacityScreen {
    /// `plan_name` says which plan this is.
    pub fn draw(&self, paint: &mut Paint<'_>, area: Rect, plan_name: &str) {
        let Some(analysis) = &self.analysis else { return };
        let explanation = analysis.explain(self.selected, self.progress(analysis));
        let width = area.width.saturating_sub(FRAME_WIDTH);
        let answers = explanation.answers.iter().map(|(_, answer)| [Line::raw(answer.clone())]);
        let needed = FRAME_HEIGHT
            + height_of(&[Line::raw(explanation.headline.clone())], width)
            + answers.map(|answer| height_of(&answer, width.saturating_sub(QUESTION_WIDTH))).sum::<u16>();
        let (top, bottom) =
            split_bottom(area, needed.max(USUAL_TEXT_HEIGHT).min(area.height.saturating_sub(LEAST_CHART_HEIGHT)));
        self.draw_load(paint, top, analysis, plan_name);
        draw_explanation(paint, bottom, &analysis.profiles[self.selected.profile], explanation);
    }

    fn draw_load(&self, paint: &mut Paint<'_>, area: Rect, analysis: &Analysis, plan_name: &str) {
        let (look, chain, profile) = (paint.look, analysis.chain(), &analysis.profiles[self.selected.profile]);
        let inner = paint.panel(area, &profile.title(&chain.period_name));
        paint.edge_note(area, true, row![look.accent(plan_name.to_owned())]);
        let (inner, legend) = split_bottom(inner, 1);
        let layers = profile.layers(chain, chart::ITEM_PATTERNS.len());
        paint.line(legend, chart::legend(look, profile, &layers, legend.width.into()));

        let longest = analysis.profiles.iter().map(|profile| Span::raw(&profile.name).width()).max().unwrap_or(0);
        let (list, rest) = split_left(inner, cells(longest + LIST_EXTRA).min(area.width / LIST_DIVISOR));
        let entry = |profile: &Profile| {
            let style = if profile.total_excess() > 0.0 { look.theme.bad } else { look.theme.muted };
            vec![row![profile.name.clone()], right(Span::styled(profile.verdict(), style))]
        };
        paint.grid(list, Grid::new(&[], analysis.profiles.iter().map(entry).collect()).selected(self.selected.profile));

        let shown = chart::draw(paint, split_left(rest, LIST_GAP).1, profile, &layers, self.selected.period);
        if shown.len() < chain.periods {
            let note = format!("{}s {} to {} of {}", chain.period_name, shown.start + 1, shown.end, chain.periods);
            paint.edge_note(area, false, row![look.muted(note)]);
        }
    }
}

fn draw_explanation(paint: &mut Paint<'_>, area: Rect, profile: &Profile, explanation: Explanation) {
    let look = paint.look;
    let inner = paint.panel(area, &profile.name);
    let headline = if explanation.is_trouble { look.bad(explanation.headline) } else { explanation.headline.into() };
    let mut rest = paint.text(inner, [row![headline.bold()]]);
    for (question, answer) in explanation.answers {
        let (questions, answers) = split_left(rest, QUESTION_WIDTH);
        paint.line(questions, row![look.accent(question)]);
        let below = paint.text(answers, [Line::raw(answer)]);
        rest = split_top(rest, answers.height - below.height).1;
    }
}
