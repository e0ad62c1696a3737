//! What a bot adds to an answer. Its manner shows, but never its name for it.

use crate::colony::{Rng, Sampling};
use crate::negotiation::Persona;

/// The chance that a bot says what any might, so that one answer gives nobody away.
const NEUTRAL: f64 = 0.3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Situation {
    Content,
    WantsMore,
    /// It wants more, in the last rounds.
    RunningOut,
    /// It wants more of a party that has treated it badly.
    Resentful,
    /// It would sign for a party that has treated it well.
    Grateful,
}

pub fn remark(persona: Persona, situation: Situation, rng: &mut Rng) -> &'static str {
    let is_plain = matches!(situation, Situation::Content | Situation::WantsMore);
    let remarks = if is_plain && rng.chance(NEUTRAL) { neutral(situation) } else { in_character(persona, situation) };
    remarks[rng.below(remarks.len())]
}

const fn neutral(situation: Situation) -> &'static [&'static str] {
    match situation {
        Situation::Content => &["That works for us.", "We can live with that."],
        _ => &["Not as it stands.", "We are not there yet."],
    }
}

/// A tough party speaks of its terms, and a bluffer of its woes.
const fn in_character(persona: Persona, situation: Situation) -> &'static [&'static str] {
    use Persona::{Bluffer, Generous, Honest, Tough};
    use Situation::{Content, Grateful, Resentful, RunningOut, WantsMore};
    match (persona, situation) {
        (Tough, Content) => &["It meets our terms.", "Acceptable.", "That will do."],
        (Tough, WantsMore) => &["That is our price.", "We can wait.", "You need us more than we need you."],
        (Tough, RunningOut) => &["We have come down. No further.", "Our last word."],
        (Tough, Resentful) => &["You have tried our patience.", "For you, the price has gone up."],
        (Tough, Grateful) => &["You deal straight. Agreed."],
        (Bluffer, Content) => &["It hurts, but for the group's sake.", "We barely break even.", "Only as a favour."],
        (Bluffer, WantsMore) => {
            &["Our costs have gone through the roof.", "We lose money on this!", "Our board would never allow it."]
        }
        (Bluffer, RunningOut) => &["We are down to the bone.", "Any less, and we close the gates."],
        (Bluffer, Resentful) => &["After all we have given up for you!", "We are deeply hurt."],
        (Bluffer, Grateful) => &["For a friend, we will bear it."],
        (Honest, Content) => &["The figures add up.", "That is a fair deal."],
        (Honest, WantsMore) => &["We have done the sums.", "We only ask for a fair part."],
        (Honest, RunningOut) => &["Time is short; that is all we need."],
        (Honest, Resentful) => &["We trust your offers less than we did.", "You have not been fair to us."],
        (Honest, Grateful) => &["You have been fair to us, too."],
        (Generous, Content) => &["Gladly.", "Whatever helps the group."],
        (Generous, WantsMore) => &["Sorry, we cannot quite manage that.", "We would love to, but not so."],
        (Generous, RunningOut) => &["Just a little, and we are in."],
        (Generous, Resentful) => &["Even we have our limits."],
        (Generous, Grateful) => &["Always a pleasure with you."],
    }
}
