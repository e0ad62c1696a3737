//! The debrief, with open books: the terminal's pages, one below the other.

use crate::game::wording::{MoneyFormat, Tone, ballot, coaching, debrief as wording};
use crate::game::{Coaching, Debrief, PartyResult, ProposalResult};
use crate::negotiation::{Money, PartyId};
use crate::web::blocks::{Bar, Block, Phrase, Row, Section};
use crate::web::chart::{LineChart, Series};

pub fn sections(debrief: &Debrief, me: PartyId) -> Vec<Section> {
    let pages = Pages { debrief, me, amounts: MoneyFormat::around(debrief.alone) };
    let mut sections = debrief.parties[me].coaching.as_ref().map(|coaching| pages.score(coaching)).unwrap_or_default();
    sections.extend([
        pages.summary(),
        pages.gains(),
        pages.claims(),
        pages.vetoes().folded(),
        pages.ballots().folded(),
    ]);
    sections
}

struct Pages<'a> {
    debrief: &'a Debrief,
    me: PartyId,
    amounts: MoneyFormat,
}

impl Pages<'_> {
    fn parties(&self) -> impl Iterator<Item = (PartyId, &PartyResult)> {
        PartyId::all(self.debrief.parties.len()).zip(&self.debrief.parties)
    }

    fn name(&self, party: PartyId) -> Phrase {
        let you = if party == self.me { " (you)" } else { "" };
        Tone::Party(party).words(format!("{}{you}", self.debrief.parties[party].name)).into()
    }

    fn gain_bar(&self, label: Phrase, gain: Money, tone: Tone) -> Bar {
        Bar { label, value: gain.amount(), figure: self.amounts.gain(gain).into(), tone }
    }

    fn score(&self, coaching: &Coaching) -> Vec<Section> {
        let verdict = coaching::verdict(self.debrief, &self.debrief.parties[self.me], coaching);
        let causes = coaching::causes(self.debrief, coaching).into_iter();
        let bars = causes.map(|(label, amount)| self.gain_bar(label.into(), amount, Tone::of_gain(amount)));
        let mut sections = vec![
            Section::new(coaching::VERDICT_TITLE, vec![Block::lines(verdict)]),
            Section::new(coaching::CAUSES_TITLE, vec![Block::bars(bars)]),
        ];
        if let (regrets, Some(advice)) = coaching::regrets(self.debrief, coaching) {
            sections.push(Section::new(coaching::REGRETS_TITLE, vec![Block::lines(regrets), Block::line(advice)]));
        }
        sections
    }

    fn summary(&self) -> Section {
        let debrief = self.debrief;
        let bar = |(label, total, tone): (&str, Money, Tone)| Bar {
            label: label.into(),
            value: total.amount(),
            figure: self.amounts.plain(total).into(),
            tone,
        };
        let saving = |total: Money| (debrief.alone - total).amount();
        let line = (0..).map(f64::from).zip(debrief.totals_by_round.iter().copied().map(saving)).collect();
        let series = Series { line, level: Some(saving(debrief.best)), ..Series::default() };
        let summary =
            format!("The group's saving, round by round. It ends at {}.", self.amounts.signed(debrief.saving()));
        let legend = "The group's saving, round by round. Dashes: the best known.".to_owned();
        let blocks = vec![
            Block::lines(wording::outcome(debrief, Some(self.me))),
            Block::line(Tone::Muted.words(wording::TOTALS_TITLE)),
            Block::bars(wording::totals(debrief).map(bar)),
            Block::Chart(LineChart::new(&series, debrief.totals_by_round.len() - 1, summary, legend)),
        ];
        Section::new(wording::SUMMARY_TITLE, blocks)
    }

    fn gains(&self) -> Section {
        let amounts = self.amounts;
        let bars =
            self.parties().map(|(party, result)| self.gain_bar(self.name(party), result.gain(), Tone::Party(party)));
        let books = self.parties().map(|(party, result)| {
            let figures = [amounts.plain(result.alone), amounts.plain(result.agreed), amounts.signed(result.payment)];
            Row::of([self.name(party)].into_iter().chain(figures.map(Phrase::from)).collect())
        });
        let blocks = vec![
            Block::bars(bars),
            Block::figures(&["", "Cost alone", "Cost in the end", "Payment"], books.collect()),
            Block::lines(wording::payments(self.debrief)),
        ];
        Section::new("Gain over planning alone", blocks)
    }

    fn claims(&self) -> Section {
        let objection = wording::why_no_claims(self.debrief);
        let row = |(party, result): (PartyId, &PartyResult)| {
            let mut note = Phrase::from(wording::claim(self.debrief, result));
            note.0.insert(
                0,
                Tone::Plain.words(format!("Change in its cost: {} true; ", self.amounts.signed(result.true_change()))),
            );
            Row {
                note: objection.is_none().then_some(note),
                ..Row::of(vec![self.name(party), wording::player(self.debrief, result).into()])
            }
        };
        Section::new(
            "Who they were, and what they claimed",
            vec![Block::list(&["Party", "Played by"], self.parties().map(row).collect()), Block::lines(objection)],
        )
    }

    fn vetoes(&self) -> Section {
        let vetoes = self.debrief.costly_vetoes();
        let introduction = if vetoes.is_empty() { wording::NO_COSTLY_VETO } else { wording::ABOUT_VETOES };
        let bar = |proposal: &ProposalResult| Bar {
            label: wording::veto(self.debrief, proposal, Some(self.me)).into(),
            value: proposal.forgone_then.amount(),
            figure: Phrase(wording::cost_of_veto(self.debrief, proposal).into()),
            tone: if proposal.forgone_for_good > Money::ZERO { Tone::Bad } else { Tone::Warning },
        };
        Section::new(
            wording::VETOES_TITLE,
            vec![Block::line(Tone::Muted.words(introduction)), Block::bars(vetoes.into_iter().map(bar))],
        )
    }

    fn ballots(&self) -> Section {
        let row = |proposal: &ProposalResult| {
            let title = format!(
                "Round {}, {}",
                proposal.round,
                ballot::title(proposal.index, proposal.title_for(Some(self.me)))
            );
            let fate = match proposal.is_agreed {
                true => Tone::Good.words("Agreed."),
                false => Tone::Muted.words(wording::votes(self.debrief, proposal)),
            };
            let saving = self.amounts.signed(self.debrief.alone - proposal.total);
            Row { note: Some(fate.into()), ..Row::of(vec![title.into(), saving.into()]) }
        };
        Section::new(
            "Every ballot",
            vec![Block::figures(&["Proposal", "Group saves"], self.debrief.proposals.iter().map(row).collect())],
        )
    }
}
