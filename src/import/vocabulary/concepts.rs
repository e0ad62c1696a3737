//! The concepts that a header or a file name speaks of, whatever its language.

use std::sync::LazyLock;

use super::lexicon::{Bits, Found, Lexicon};

macro_rules! concepts {
    ($($concept:ident)*) => {
        /// `assets/import/headers.txt` has the words for each.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Concept { $($concept),* }

        const NAMES: &[(&str, Concept)] = &[$((stringify!($concept), Concept::$concept)),*];
    };
}

concepts! {
    Filler Per Standard Item Id Name Parent Component Level Bom Header Line Version Alternative Variant Attribute Phantom
    Quantity Amount Total Base Unit Factor Percent Rate Order Sales Customer Purchase Supplier Party Work Buy
    Forecast Demand Required Receipt Delivered Remaining Cancelled Closed Status Active Default Priority Type Date
    Due Confirmed Created Start Valid End From To Period Week Month Year Day Working Hour Minute Second Time Lead
    Stock Initial Safety Reserved Available Owed Blocked Location Projected Gross Planned Release Min Lot Max Size
    Multiple Fixed Reorder Yield Scrap Loss Cost Setup Holding Run Resource Capacity Overtime Emission Task
    Predecessor Follower Strain Station Leg Pinned Brief Persona Presence Crossover Limit Group Billing Allow Note
    Reason Space
}

const _: () = assert!(NAMES.len() <= Bits::BITS as usize);
const LIST: &str = include_str!("../../../assets/import/headers.txt");

fn bits(concepts: &[Concept]) -> Bits {
    concepts.iter().fold(0, |bits, &concept| bits | 1 << concept as u32)
}

fn named(name: &str) -> Option<Concept> {
    NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, concept)| concept)
}

/// A text as the concepts that it names.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Words {
    all: Bits,
    found: Found,
}

impl Words {
    pub fn of(text: &str) -> Self {
        static LEXICON: LazyLock<Lexicon> =
            LazyLock::new(|| Lexicon::new(LIST, |name| bits(named(name).as_slice())).with_abbreviations());
        let found = LEXICON.read(text);
        let all = found.words.iter().fold(0, |all, word| all | word) & !bits(&[Concept::Filler]);
        Self { all, found }
    }

    pub fn has(&self, concept: Concept) -> bool {
        self.has_any(&[concept])
    }

    pub fn has_any(&self, concepts: &[Concept]) -> bool {
        self.all & bits(concepts) != 0
    }

    pub fn has_all(&self, concepts: &[Concept]) -> bool {
        self.all & bits(concepts) == bits(concepts)
    }

    /// Whether it names no concept outside these lists. "Per" and "standard" change no meaning.
    pub fn has_only(&self, lists: &[&[Concept]]) -> bool {
        let telling = self.all & !bits(&[Concept::Per, Concept::Standard]);
        lists.iter().fold(telling, |rest, list| rest & !bits(list)) == 0
    }

    /// How many of its words name a concept. "Item Code (Items)" names the item twice.
    pub fn mentions(&self, concept: Concept) -> usize {
        self.found.words.iter().filter(|&word| word & bits(&[concept]) != 0).count()
    }

    /// The number of concepts that both name.
    pub fn shared_with(&self, other: &Self) -> u32 {
        (self.all & other.all).count_ones()
    }

    /// The number of words that are in no list.
    pub fn unknown(&self) -> usize {
        self.found.unknown
    }

    pub fn has_number(&self) -> bool {
        self.found.has_number
    }

    /// Whether it names something, and every word of it is known.
    pub fn is_understood(&self) -> bool {
        self.all != 0 && self.found.unknown == 0
    }
}

#[cfg(test)]
mod tests {
    use super::super::lexicon::entries;
    use super::*;

    #[test]
    fn the_word_list_names_only_known_concepts() {
        for name in entries(LIST).flat_map(|(names, _)| names.split_whitespace()) {
            assert!(named(name).is_some(), "{name}");
        }
    }

    #[test]
    fn phrases_plurals_and_compounds_are_split() {
        for text in
            ["Safety stocks", "safetyStock", "SAFETY_STOCK", "Sicherheitsbestand", "Stock de sécurité", "安全库存"]
        {
            let words = Words::of(text);
            let expected = [Concept::Safety, Concept::Stock];
            assert!(words.is_understood() && words.has_all(&expected) && words.has_only(&[&expected]), "{text}");
        }
        assert_eq!(Words::of("Konsignationsbestand").unknown(), 1);
    }
}
