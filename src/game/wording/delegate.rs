//! What a delegate does under some instructions.

use std::cmp::Ordering;

use super::text::{Control, Part, Passage, Text, Tone, text};
use crate::game::SeatView;
use crate::negotiation::{Kind, Mechanism, Money, Stance};

/// The largest margin, in percent, that is called modest rather than greedy.
const MODEST_MARGIN: u32 = 30;

pub const INSTRUCTED: &str = "Your delegate follows this from now on. An open ballot stays as it is.";

/// `stance` is what the player is about to instruct.
pub fn instructions<K: Kind>(view: &SeatView<K>, stance: Stance) -> Passage {
    let setting = |percent: u32| Part::Setting(format!("{percent}%"));
    let mut lines = vec![
        text![
            "The colony asks millions of small questions. Your delegate answers them for you; only your \
             own vote binds you."
        ],
        text![],
    ];
    match view.rules.terms.mechanism {
        Mechanism::Veto => lines.push(text![
            "It says yes to every change that does not raise your cost. Under this mechanism there is nothing to \
             set."
        ]),
        Mechanism::Concession => lines.extend([
            text!["It may let your cost rise in a round by up to  ", setting(stance.give.unwrap_or(0))],
            text![],
            text![
                "Giving a little lets the search pass through a worse plan to a better one. At 0% it concedes \
                 nothing."
            ],
        ]),
        Mechanism::Compensation => {
            lines.extend([text!["The margin that it adds to its prices  ", setting(stance.margin)], text![]]);
            lines.extend(effect_of_margin(stance));
        }
    }
    lines.extend([text![], red_lines(view)]);
    Passage { title: "Your delegate".to_owned(), lines }
}

fn effect_of_margin(stance: Stance) -> [Text; 2] {
    let [rise, fall] = [100.0, -100.0].map(|change| stance.claim(Money::round(change)));
    let of_saving = match fall.cmp(&Money::ZERO) {
        Ordering::Less => format!("it admits only {:.0}", -fall),
        Ordering::Equal => "it admits nothing".to_owned(),
        Ordering::Greater => format!("it still asks for {fall:.0}"),
    };
    let example = match stance.margin {
        0 => "It tells the mediator exactly what each plan costs or saves you.".to_owned(),
        _ => format!(
            "If a plan costs you 100 more, it asks for {rise:.0}. If a plan saves you 100, {of_saving}. You keep the difference."
        ),
    };
    let judgement = match stance.margin {
        0 => Tone::Good.words("Honest: every plan that saves money can be funded."),
        1..=MODEST_MARGIN => Tone::Warning.words("A modest bluff: it can pay, at the price of some deals."),
        _ => Tone::Bad.words("Greedy: few plans can be funded, and the others will baulk."),
    };
    [text![example], text![judgement]]
}

fn red_lines<K: Kind>(view: &SeatView<K>) -> Text {
    if view.red_lines.is_empty() {
        let start = Tone::Muted.words("You have no red lines. Draw them on My plan with ");
        return text![start, Control::RedLine, Tone::Muted.words(".")];
    }
    let lines: Vec<String> = view.red_lines.iter().map(|line| view.model.red_line_text(line)).collect();
    text![format!("Your red lines: {}.", lines.join("; "))]
}

/// Confirms that a red line is drawn or, if `view` has it, lifted.
pub fn red_line_toggled<K: Kind>(view: &SeatView<K>, line: &K::RedLine) -> String {
    let verb = if view.red_lines.contains(line) { "lifted" } else { "drawn" };
    format!("Red line {verb}: {}.", view.model.red_line_text(line))
}
