//! Converts the `.req` files of the multi-level lot-sizing benchmarks to scenarios.
//!
//! A file is blocks of numbers between blank lines: sizes; holding costs; setup costs; one block
//! of demand per end item; components; the items of two parties; the items of five.

use super::writer::Writer;
use super::{Fault, Source, limits};

/// What a `.req` file leaves to its user.
#[derive(Debug, Clone, Copy)]
pub struct Choices {
    /// 1, 2 or 5.
    pub parties: usize,
    /// The lead time of every item that is a component.
    pub lead_time: usize,
}

/// A line of the file and its numbers.
type Row<'a> = (&'a str, Vec<f64>);

struct Reader<'a> {
    source: &'a Source,
    blocks: std::vec::IntoIter<Vec<Row<'a>>>,
}

impl<'a> Reader<'a> {
    fn new(source: &'a Source) -> Result<Self, Fault> {
        let mut reader = Self { source, blocks: Vec::new().into_iter() };
        let mut blocks: Vec<Vec<Row<'a>>> = vec![Vec::new()];
        for line in source.text.lines() {
            let number = |word: &str| {
                let value =
                    word.replace(',', ".").parse::<f64>().ok().filter(|value| (0.0..=limits::FIGURE).contains(value));
                value.ok_or_else(|| reader.fault(word, format!("`{word}` is not a number from 0 up")))
            };
            let numbers = line.split_whitespace().map(number).collect::<Result<Vec<f64>, Fault>>()?;
            match blocks.last_mut() {
                Some(block) if !numbers.is_empty() => block.push((line, numbers)),
                Some(block) if block.is_empty() => {}
                _ => blocks.push(Vec::new()),
            }
        }
        blocks.retain(|block| !block.is_empty());
        reader.blocks = blocks.into_iter();
        Ok(reader)
    }

    fn fault(&self, place: &str, cause: String) -> Fault {
        Fault::new(&self.source.name, cause, "correct the line, or use an unchanged benchmark file")
            .at_slice(&self.source.text, place)
    }

    /// The next block, which must have `rows` lines.
    fn block(&mut self, what: &str, rows: usize) -> Result<Vec<Row<'a>>, Fault> {
        let missing = || {
            Fault::new(
                &self.source.name,
                format!("the file is empty or cut off: it lacks the {what}"),
                "use the whole file",
            )
        };
        let block = self.blocks.next().ok_or_else(missing)?;
        if block.len() != rows {
            return Err(
                self.fault(block[0].0, format!("the block of {what} has {} lines instead of {rows}", block.len()))
            );
        }
        Ok(block)
    }

    /// A number from 1 to `count` as a position from 0.
    fn position(&self, line: &str, number: f64, count: usize) -> Result<usize, Fault> {
        if number.fract() != 0.0 || number < 1.0 || number > count as f64 {
            return Err(self.fault(line, format!("{number} is not a whole number from 1 to {count}")));
        }
        Ok(number as usize - 1)
    }

    /// A block in which each line starts with its own number from 1 to `count`: the rest of each line.
    fn numbered(&mut self, what: &str, count: usize) -> Result<Vec<Row<'a>>, Fault> {
        let mut rows: Vec<Option<Row<'a>>> = vec![None; count];
        for (line, numbers) in self.block(what, count)? {
            if rows[self.position(line, numbers[0], count)?].replace((line, numbers[1..].to_vec())).is_some() {
                return Err(self.fault(line, format!("{} appears twice among the {what}", numbers[0])));
            }
        }
        Ok(rows.into_iter().flatten().collect())
    }

    /// A numbered block with one value per line.
    fn values(&mut self, what: &str, count: usize) -> Result<Vec<f64>, Fault> {
        let rows = self.numbered(what, count)?;
        let value = |(line, numbers): Row<'_>| match numbers[..] {
            [value] => Ok(value),
            _ => Err(self.fault(line, format!("a line of {what} must hold two numbers"))),
        };
        rows.into_iter().map(value).collect()
    }

    /// Each item's party, from 0.
    fn owners(&mut self, items: usize, parties: usize) -> Result<Vec<usize>, Fault> {
        if parties == 1 {
            return Ok(vec![0; items]);
        }
        let mut block = self.block("items of two parties", 2)?;
        if parties == 5 {
            if items == 5 && self.blocks.len() == 0 {
                return Ok((0..items).collect());
            }
            block = self.block("items of five parties", 5)?;
        }
        let mut owners = vec![None; items];
        for (party, (line, numbers)) in block.iter().enumerate() {
            for &number in numbers {
                if owners[self.position(line, number, items)?].replace(party).is_some() {
                    return Err(self.fault(line, format!("item {number} belongs to two parties")));
                }
            }
        }
        let owned = |(item, owner): (usize, Option<usize>)| {
            owner.ok_or_else(|| self.fault(block[0].0, format!("item {} belongs to no party", item + 1)))
        };
        owners.into_iter().enumerate().map(owned).collect()
    }
}

/// The text of a scenario with the same chain.
pub fn convert(source: &Source, name: &str, choices: Choices) -> Result<String, Fault> {
    let mut reader = Reader::new(source)?;
    let (line, sizes) = reader.block("sizes", 1)?.remove(0);
    let &[items, periods, end_items] = &sizes[..] else {
        return Err(reader.fault(line, "the first line must give items, periods and end items".to_owned()));
    };
    let (items, periods) =
        (reader.position(line, items, limits::ITEMS)? + 1, reader.position(line, periods, limits::PERIODS)? + 1);
    let end_items = reader.position(line, end_items, items)? + 1;
    let (holding, setup) = (reader.values("holding costs", items)?, reader.values("setup costs", items)?);
    let demand = (0..end_items).map(|_| reader.values("demand", periods)).collect::<Result<Vec<_>, Fault>>()?;
    let mut is_component = vec![false; items];
    let mut components: Vec<Vec<String>> = Vec::new();
    for (line, numbers) in reader.numbered("components", items)? {
        for &number in &numbers {
            is_component[reader.position(line, number, items)?] = true;
        }
        components.push(numbers.iter().map(f64::to_string).collect());
    }
    let owners = reader.owners(items, choices.parties)?;

    let mut file = Writer::new("Converted from a lot-sizing benchmark file.", "chain", name);
    file.number("periods", periods as f64);
    let party = |number: usize| format!("party-{}", number + 1);
    if choices.parties > 1 {
        for number in 0..choices.parties {
            file.record("party", &party(number));
        }
    }
    for item in 0..items {
        file.record("item", &(item + 1).to_string());
        if choices.parties > 1 {
            file.text("party", &party(owners[item]));
        }
        file.number("setup_cost", setup[item]).number("holding_cost", holding[item]);
        if is_component[item] && choices.lead_time > 0 {
            file.number("lead_time", choices.lead_time as f64);
        }
        if let Some(demand) = demand.get(item) {
            file.numbers("demand", demand);
        }
        file.quantities("components", components[item].iter().map(|id| (id.as_str(), 1.0)));
    }
    Ok(file.finish())
}
