//! A stack of scenes with the footer and the help, turned into bytes for a terminal.

use std::sync::Arc;
use std::time::Instant;

use crossterm::event::{Event, KeyCode, KeyEventKind, KeyModifiers};
use ratatui::backend::{Backend, ClearType, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::look::row;
use super::paint::{self, Paint};
use super::scene::KeyHint;
use super::{Action, Look, Scene, Step};
use crate::negotiation::capitalised;

pub struct App {
    look: Arc<Look>,
    scenes: Vec<Box<dyn Scene>>,
    /// How far the help is scrolled, while it is open.
    help: Option<usize>,
    /// What the terminal shows; `None` if that is unknown.
    shown: Option<Buffer>,
    farewell: Option<String>,
}

impl App {
    const LEAST: (u16, u16) = (80, 24);
    /// A larger window is used only this far, which bounds the memory that a guest can claim.
    const MOST: (u16, u16) = (400, 150);
    /// A bound on the rows that the help can hide. Its true length is known only when it is drawn.
    const HELP_SCROLL: usize = 30;

    pub fn new(look: Arc<Look>, scene: Box<dyn Scene>) -> Self {
        // Themes decide about colour. crossterm's own switch is process-wide, and would wipe reverse video too.
        crossterm::style::force_color_output(true);
        Self { look, scenes: vec![scene], help: None, shown: None, farewell: None }
    }

    pub fn is_running(&self) -> bool {
        !self.scenes.is_empty()
    }

    /// Ends all scenes, and returns what they have to say.
    pub fn close(&mut self) -> Option<String> {
        self.step(Step::Quit);
        self.farewell.take()
    }

    fn step(&mut self, step: Step) {
        match step {
            Step::Stay => {}
            Step::Open(scene) => self.scenes.push(scene),
            Step::Close => self.farewell = self.scenes.pop().and_then(|scene| scene.farewell()),
            Step::Quit => {
                let words: Vec<String> = self.scenes.drain(..).filter_map(|scene| scene.farewell()).collect();
                if !words.is_empty() {
                    self.farewell = Some(words.join("\n"));
                }
            }
        }
    }

    pub fn handle(&mut self, event: &Event) {
        let Some(scene) = self.scenes.last_mut() else { return };
        let key = event.as_key_event();
        if key.is_some_and(|key| key.kind == KeyEventKind::Release) {
            return;
        }
        if key.is_some_and(|key| key.code == KeyCode::Char('c') && key.modifiers == KeyModifiers::CONTROL) {
            return self.step(Step::Quit);
        }
        if self.help.is_none() && scene.type_in(event) {
            return;
        }
        let Some(action) = key.and_then(|key| self.look.keymap.action(&key)) else { return };
        match (action, self.help) {
            (Action::Quit, _) if scene.may_quit() => self.step(Step::Quit),
            (Action::Quit, _) => self.help = None,
            (Action::Help, None) => self.help = Some(0),
            (Action::Help | Action::Back | Action::Confirm, Some(_)) => self.help = None,
            (_, Some(scroll)) => self.help = Some(action.row(scroll, Self::HELP_SCROLL)),
            (_, None) => {
                let step = scene.act(action);
                self.step(step);
            }
        }
        self.refresh();
    }

    pub fn refresh(&mut self) {
        if let Some(scene) = self.scenes.last_mut() {
            scene.refresh();
            if scene.is_finished() {
                self.step(Step::Close);
            }
        }
    }

    pub fn next_change(&self) -> Option<Instant> {
        self.scenes.last()?.next_change()
    }

    /// Has the next frame draw everything.
    pub fn forget_screen(&mut self) {
        self.shown = None;
    }

    pub fn draw(&self, (width, height): (u16, u16)) -> Buffer {
        let area = Rect::new(0, 0, width.min(Self::MOST.0), height.min(Self::MOST.1));
        let mut buffer = Buffer::empty(area);
        let mut paint = Paint { buffer: &mut buffer, look: &self.look };
        if width < Self::LEAST.0 || height < Self::LEAST.1 {
            let (columns, rows) = Self::LEAST;
            paint.text(
                area,
                [row![format!("Too small: antmoot needs {columns}x{rows}, and this window is {width}x{height}.")]],
            );
        } else if let Some(scene) = self.scenes.last() {
            let (body, footer) = paint::split_bottom(area, 1);
            scene.draw(&mut paint, body);
            let key_hints = match self.help {
                Some(scroll) => {
                    self.draw_help(&mut paint, body, scene.as_ref(), scroll);
                    vec![(Action::Back, "close")]
                }
                None => scene.key_hints(),
            };
            paint.line(footer, self.footer(&key_hints, scene.is_typing(), area.width.into()));
        }
        if self.look.is_ascii {
            paint::to_ascii(&mut buffer);
        }
        buffer
    }

    /// The bytes that bring the terminal up to date; none if nothing changed.
    pub fn frame(&mut self, size: (u16, u16)) -> Vec<u8> {
        let (buffer, mut bytes) = (self.draw(size), Vec::new());
        let mut backend = CrosstermBackend::new(&mut bytes);
        let shown = self.shown.take().filter(|shown| shown.area == buffer.area);
        // Writing to memory cannot fail.
        if shown.is_none() {
            backend.clear_region(ClearType::All).ok();
        }
        let changes = shown.unwrap_or_else(|| Buffer::empty(buffer.area)).diff(&buffer);
        if !changes.is_empty() {
            backend.draw(changes.into_iter()).ok();
        }
        self.shown = Some(buffer);
        bytes
    }

    /// The keys of an action. Up stands for both vertical arrows, Left for both horizontal ones.
    fn keys(&self, action: Action) -> Span<'static> {
        self.look.accent(
            [Some(action), action.partner()]
                .into_iter()
                .flatten()
                .map(|action| self.look.key(action).content)
                .collect::<String>(),
        )
    }

    /// As many key hints as fit, and always help and quit, unless their keys would be typed as text.
    fn footer(&self, key_hints: &[KeyHint], is_typing: bool, width: usize) -> Line<'static> {
        let entry = |&(action, word): &KeyHint| row![" ", self.keys(action), format!(" {word} ")];
        let always: &[KeyHint] = if is_typing { &[] } else { &[(Action::Help, "help"), (Action::Quit, "quit")] };
        let last: Vec<Line<'static>> = always.iter().map(entry).collect();
        let mut room = width.saturating_sub(last.iter().map(Line::width).sum());
        let fits = |line: &Line<'_>| room.checked_sub(line.width()).map(|left| room = left).is_some();
        let first: Vec<Line<'static>> =
            key_hints.iter().filter(|(_, word)| !word.is_empty()).map(entry).take_while(fits).collect();
        first.into_iter().chain(last).flat_map(|line| line.spans).collect()
    }

    fn draw_help(&self, paint: &mut Paint<'_>, area: Rect, scene: &dyn Scene, scroll: usize) {
        let key_hints = scene.key_hints();
        let mut actions: Vec<Action> =
            key_hints.iter().map(|hint| hint.0).chain([Action::Help, Action::Quit]).collect();
        let word = |action: Action| {
            key_hints.iter().find(|hint| hint.0 == action && action.is_general() && !hint.1.is_empty())
        };
        // A pair of keys with one word shares a line.
        actions.extend(key_hints.iter().filter(|hint| word(hint.0).is_none()).filter_map(|hint| hint.0.partner()));
        let entry = |action: Action| {
            let (keys, meaning) = match word(action) {
                Some(&(_, word)) => (self.keys(action).content.into_owned(), capitalised(word)),
                None => (self.look.keymap.labels(action).collect::<Vec<_>>().join(" "), action.meaning().to_owned()),
            };
            [self.look.accent(format!("{keys:>6} ")), Span::raw(format!("{meaning:<29}"))]
        };
        let mut entries: Vec<[Span<'static>; 2]> = Action::ALL
            .iter()
            .copied()
            .filter(|action| actions.contains(action) && action.screen().is_none())
            .map(entry)
            .collect();
        let screens: String = actions
            .iter()
            .filter(|action| action.screen().is_some())
            .map(|&action| self.look.key(action).content)
            .collect();
        if !screens.is_empty() {
            entries.push([self.look.accent(format!("{screens:>6} ")), Span::raw("Switch screens")]);
        }
        let (left, right) = entries.split_at(entries.len().div_ceil(2));
        let pair = |index: usize| left[index].iter().chain(right.get(index).into_iter().flatten()).cloned().collect();
        let mut lines: Vec<Line<'static>> = (0..left.len()).map(pair).collect();
        lines.extend(scene.explanation().into_iter().flat_map(|paragraph| [Line::default(), Line::raw(paragraph)]));
        let inner = paint.dialog(area, "Help", 78, &lines);
        paint.scrolled(inner, lines, scroll);
    }
}
