//! Demand, forecasts and supply on its way: what is still open, and when it is due.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use jiff::civil::Date;

use super::items::{Items, rows_by_item};
use super::order_doubts::Doubts;
use super::variants::{Ordered, conditions};
use super::when::Clock;
use crate::import::account::{Account, Refusal};
use crate::import::guess::Column;
use crate::import::mapping::Options;
use crate::import::table::{Field, Heads, InputTable, Line, Record};
use crate::import::values::{Bucket, When};
use crate::import::vocabulary::{Key, Measure, Role, RowKind, State, Words, plain};
use crate::tolerance;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Demand,
    /// Demand that includes what other items' orders need.
    Gross,
    Forecast,
    Receipt,
    /// A receipt of which only the day of its order is known.
    Release,
}

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub kind: Kind,
    pub item: usize,
    pub when: When,
    pub quantity: f64,
    pub record: Record<'a>,
}

impl Entry<'_> {
    pub fn is_supply(&self) -> bool {
        self.kind >= Kind::Receipt
    }
}

pub struct Orders<'a> {
    pub entries: Vec<Entry<'a>>,
    /// By item.
    pub variants: HashMap<usize, Ordered>,
    /// The opening stock that rows of an MRP record give, by item.
    pub stock: BTreeMap<usize, f64>,
    /// The length of a period that each table's numbered periods have, where they say.
    pub lengths: Vec<(&'a InputTable<'a>, Bucket)>,
    /// The first and the last day with demand.
    span: (Date, Date),
}

struct Reader<'a, 'b> {
    table: &'a InputTable<'a>,
    orders: &'b mut Orders<'a>,
    items: &'b mut Items<'a>,
    clock: Clock<'a>,
    measures: HashMap<String, Option<Measure>>,
    /// The measures that the table's rows have.
    table_measures: Vec<Measure>,
    /// What each status and type says.
    row_kinds: HashMap<String, (Option<RowKind>, Option<State>)>,
    doubts: Doubts,
}

/// Finds the item that an operation makes.
pub type Products<'b> = &'b dyn Fn(&str) -> Option<usize>;

impl<'a> Orders<'a> {
    pub fn read(
        tables: &'a [InputTable<'a>],
        items: &mut Items<'a>,
        products: Products<'_>,
        options: &Options,
        account: &mut Account,
    ) -> Result<Self, Refusal> {
        let today = options.start.unwrap_or_else(|| jiff::ZonedDateTime::now().date());
        let mut orders = Self {
            entries: Vec::new(),
            variants: HashMap::new(),
            stock: BTreeMap::new(),
            lengths: Vec::new(),
            span: (today, today),
        };
        let has_times = |table: &&InputTable<'a>| {
            table.role.is_dated() || table.reading.is_grid() || table.role.is_master() && table.has(Key::Receipts)
        };
        let mut sources: Vec<&InputTable<'a>> = tables.iter().filter(has_times).collect();
        // Tables with full dates come first, since they give the others their year.
        sources.sort_by_key(|table| !Clock::has_dates(table));
        for table in sources {
            let dates = orders.entries.iter().filter_map(|entry| entry.when.date());
            let clock = Clock::new(table, dates.min(), options.start, account)?;
            let labels = table.column(Key::Measure).into_iter().flat_map(|column| &column.profile.samples);
            let mut reader = Reader {
                table,
                orders: &mut orders,
                items,
                clock,
                measures: HashMap::new(),
                table_measures: labels.filter_map(|label| Measure::of(label)).collect(),
                row_kinds: HashMap::new(),
                doubts: Doubts::default(),
            };
            if table.role.is_dated() && !table.reading.is_grid() {
                reader.list(&Heads::new(table, tables), products)?;
            } else {
                reader.grid()?;
            }
            let Reader { doubts, clock, .. } = reader;
            doubts.report(table, account);
            orders.lengths.extend(clock.finish(account).map(|length| (table, length)));
        }
        let days = orders.entries.iter().filter(|entry| !entry.is_supply()).filter_map(|entry| entry.when.date());
        if let (Some(first), Some(last)) = (days.clone().min(), days.max()) {
            orders.span = (first.max(options.start.unwrap_or(first)), last);
        }
        Ok(orders)
    }

    /// The day for which bills and sources must be valid: that of the first demand, or else of the start or the import.
    pub fn today(&self) -> Date {
        self.span.0
    }

    pub fn last_day(&self) -> Date {
        self.span.1
    }

    pub fn demanded(&self) -> BTreeSet<usize> {
        self.entries.iter().filter(|entry| !entry.is_supply() && entry.quantity > 0.0).map(|entry| entry.item).collect()
    }
}

impl<'a> Reader<'a, '_> {
    /// What a row's figures are; `None` for a row that is not read.
    fn kind(&mut self, line: &Line<'a>) -> Option<Kind> {
        let usual = match self.table.role {
            Role::Forecast => Kind::Forecast,
            Role::Receipts => Kind::Receipt,
            _ => Kind::Demand,
        };
        let Some(field) = line.get(Key::Measure) else { return Some(usual) };
        let label = field.text();
        let measure = *self.measures.entry(label.to_string()).or_insert_with(|| Measure::of(&label));
        let has_row = |wanted: Measure| field.column.is_some() && self.table_measures.contains(&wanted);
        // Gross requirements are all the demand of an MRP record, so its orders are supply.
        let is_record = self.table.reading.is_grid() && has_row(Measure::GrossRequirements);
        match measure {
            Some(Measure::Order) if is_record => {
                self.doubts.planned_receipts.add(format!("`{label}`"));
                return Some(Kind::Receipt);
            }
            Some(Measure::Demand) if is_record && !Words::of(&label).is_understood() => {
                self.doubts.unknown_measures.add(format!("`{label}`"))
            }
            Some(Measure::Order) => return Some(if usual == Kind::Forecast { Kind::Demand } else { usual }),
            Some(Measure::Demand) => return Some(Kind::Demand),
            Some(Measure::GrossRequirements) => return Some(Kind::Gross),
            Some(Measure::Forecast) => return Some(Kind::Forecast),
            Some(Measure::Receipts) => return Some(Kind::Receipt),
            Some(Measure::PlannedReceipts) if !has_row(Measure::Receipts) => {
                self.doubts.planned_receipts.add(format!("`{label}`"));
                return Some(Kind::Receipt);
            }
            Some(Measure::Stock) => {}
            Some(Measure::Result | Measure::PlannedReceipts) => self.doubts.results.add(format!("`{label}`")),
            None => self.doubts.unknown_measures.add(format!("`{label}`")),
        }
        None
    }

    fn is_stock(&self, line: &Line<'a>) -> bool {
        line.get(Key::Measure).is_some_and(|field| self.measures.get(&*field.text()) == Some(&Some(Measure::Stock)))
    }

    fn push(&mut self, kind: Kind, item: usize, when: When, field: Field<'a>, quantity: f64) {
        // Where each row says what it is, demand is often written with a minus.
        let is_signed = self.table.has(Key::Measure)
            && kind < Kind::Receipt
            && field.column.is_some_and(|column| column.profile.any_number(|number| number < 0.0));
        if quantity < 0.0 && !is_signed {
            return self.doubts.negative.add(format!(
                "{} `{}` in row {}",
                field.text(),
                self.items.all.ids[item],
                field.record.row.number()
            ));
        }
        self.orders.entries.push(Entry { kind, item, when, quantity: quantity.abs(), record: field.record });
    }

    /// A row for each item, and a column for each period.
    fn grid(&mut self) -> Result<(), Refusal> {
        self.table.need_column(&[Key::Item])?;
        let columns: Vec<(&'a Column, When)> = self.table.reading.periods().zip(self.clock.columns.clone()).collect();
        let mut states = HashMap::new();
        for (number, (id, record)) in rows_by_item(self.table).enumerate() {
            let (item, line) = (self.items.all.named(id?)?, Line::new(record));
            if let Some(field) = record.get(Key::Receipts) {
                let quantity = self.items.quantity(item, field, Key::Unit)?;
                if quantity != 0.0 {
                    self.on_order(item, field, quantity)?;
                }
            }
            let kind = if self.table.role.is_master() || (self.is_firm(&line) && self.is_open(&line, &mut states)?) {
                self.kind(&line)
            } else {
                None
            };
            let cells: Vec<(Field<'a>, When)> =
                columns.iter().filter_map(|&(column, when)| Some((record.at(column)?, when))).collect();
            if let (true, Some(&(field, when))) = (self.is_stock(&line), cells.first()) {
                // Later figures of such a row are the result of a plan, and so is a first one that has later ones.
                if when == When::Period(0) || cells.len() == 1 {
                    self.orders.stock.insert(item, self.items.quantity(item, field, Key::Unit)?);
                } else if !self.table.has(Key::OpeningStock) {
                    self.doubts.unknown_measures.add(format!("`{}`", record.text(Key::Measure).unwrap_or_default()));
                }
            }
            let Some(kind) = kind else { continue };
            for (field, when) in cells {
                let quantity = self.items.quantity(item, field, Key::Unit)?;
                if quantity != 0.0 {
                    self.push(kind, item, when, field, quantity);
                }
            }
            // Zeros at both ends keep the horizon, and the entries between show how long a period is.
            if number == 0 {
                for &(_, when) in &columns {
                    self.orders.entries.push(Entry { kind, item, when, quantity: 0.0, record });
                }
            }
        }
        Ok(())
    }

    /// What a list of items has on order, with its date if there is one.
    fn on_order(&mut self, item: usize, field: Field<'a>, quantity: f64) -> Result<(), Refusal> {
        let Some(date) = field.record.get(Key::Date) else {
            self.push(Kind::Release, item, When::Period(0), field, quantity);
            self.doubts.undated.add(format!("`{}`", self.items.all.ids[item]));
            return Ok(());
        };
        let when = self.clock.read(date, None)?;
        self.push(Kind::Receipt, item, when, field, quantity);
        Ok(())
    }

    fn row_kind(&mut self, text: &str) -> (Option<RowKind>, Option<State>) {
        if !self.row_kinds.contains_key(text) {
            self.row_kinds.insert(text.to_owned(), (RowKind::of(text), State::of(text)));
        }
        self.row_kinds[text]
    }

    /// Whether a line's type leaves it a firm order.
    fn is_firm(&mut self, line: &Line<'a>) -> bool {
        for field in line.all(Key::Type) {
            let (kind, state) = self.row_kind(&field.text());
            if matches!(kind, Some(RowKind::NoOrder | RowKind::NoMaterial))
                || (state == Some(State::Draft) && self.table.role != Role::Forecast)
            {
                self.doubts.other_documents.add(format!("`{}`", field.text()));
                return false;
            }
        }
        true
    }

    /// A purchase that is "shipped" has yet to arrive, and a sales order that is "received" has only been entered.
    fn weigh_statuses(&mut self, line: &Line<'a>, states: &mut HashMap<String, Option<State>>) {
        let too_early = if self.table.role == Role::Receipts { RowKind::Sent } else { RowKind::Received };
        for field in line.all(Key::Status) {
            let text = field.text();
            let (Some(kind), Some(State::Closed)) = self.row_kind(&text) else { continue };
            let delivered = line.own.get(Key::Delivered).and_then(|field| field.signed().ok());
            if kind == too_early {
                states.insert(text.to_string(), Some(State::Open));
                if delivered.is_none() {
                    self.doubts.other_side.add(format!("`{text}`"));
                }
            } else if kind == RowKind::Billed && delivered == Some(0.0) {
                self.doubts.billed.add(format!("`{text}`"));
            }
        }
    }

    fn is_open(&mut self, line: &Line<'a>, states: &mut HashMap<String, Option<State>>) -> Result<bool, Refusal> {
        self.weigh_statuses(line, states);
        let status = line.status(states)?;
        status.unknown.into_iter().for_each(|status| self.doubts.unknown_states.add(format!("`{status}`")));
        let quoted = || line.get(Key::Status).map(|field| format!("`{}`", field.text())).unwrap_or_default();
        match status.state {
            State::Closed => self.doubts.closed += 1,
            // A forecast is never firm.
            State::Draft if self.table.role != Role::Forecast => {
                self.doubts.drafts.add(quoted());
                return Ok(false);
            }
            State::PartlyDone if !self.table.has(Key::Delivered) && !self.table.has(Key::Remaining) => {
                self.doubts.partly_done.add(quoted())
            }
            _ => {}
        }
        Ok(status.state != State::Closed)
    }

    /// A row for each order, or for each line of one.
    fn list(&mut self, heads: &Heads<'a>, products: Products<'_>) -> Result<(), Refusal> {
        let table = self.table;
        table.need_column(&[Key::Quantity, Key::Remaining, Key::Forecast, Key::Receipts])?;
        let is_by_column = !table.has(Key::Item) && !table.has(Key::Task);
        if is_by_column && table.reading.all(Key::Quantity).any(|column| Words::of(&column.header).is_understood()) {
            return table.need_column(&[Key::Item]);
        }
        let leader =
            [Key::Order, Key::Customer, Key::Supplier, Key::Date, Key::Period].into_iter().find(|&key| table.has(key));
        let item_column = table.column(Key::Item).map_or(0, |column| column.index);
        let (mut group, mut last_item, mut states): (Option<(Record<'a>, usize)>, Option<usize>, _) =
            (None, None, HashMap::new());
        for record in table.records() {
            let mut line = Line::new(record);
            let lead = leader.and_then(|key| record.get(key));
            let is_head_row = record.get(Key::Item).is_none() && record.get(Key::Task).is_none() && !is_by_column;
            let is_same_order = |&(row, end): &(Record<'a>, usize)| {
                end == usize::MAX
                    && lead.map(|field| field.cell) == leader.and_then(|key| row.get(key)).map(|field| field.cell)
            };
            line.group = group.filter(|group| lead.is_none() || is_same_order(group));
            let has_figures = [Key::Quantity, Key::Remaining, Key::Forecast, Key::Receipts]
                .into_iter()
                .any(|key| record.all(key).next().is_some());
            if lead.is_some() && line.group.is_none() {
                group = Some((record, if is_head_row { usize::MAX } else { item_column }));
            }
            if is_head_row && (!has_figures || table.has(Key::Order) && lead.is_some() && last_item.is_none()) {
                continue;
            }
            line.heads = heads.of(&line).map(|rows| rows[0]).collect();
            if line.heads.is_empty() && !heads.is_empty() {
                self.doubts.headless.add(format!("`{}`", line.get(Key::Order).map(Field::text).unwrap_or_default()));
                continue;
            }
            if is_by_column {
                self.row_of_items(&line)?;
                continue;
            }
            if !self.is_firm(&line) {
                continue;
            }
            let item = match (record.get(Key::Item), record.get(Key::Task)) {
                (Some(field), _) => self.items.all.named(field)?,
                (None, Some(field)) => products(&field.text()).ok_or_else(|| {
                    field.fault(format!("no table says what `{}` makes", field.text()), "add the table of operations")
                })?,
                // A list by date may name the item on the first row of its group only.
                (None, None) => last_item.map_or_else(|| record.need(Key::Item).map(|_| 0), Ok)?,
            };
            last_item = Some(item);
            if self.is_open(&line, &mut states)? {
                self.order_line(item, &line)?;
            }
        }
        Ok(())
    }

    /// Periods run down, and each item has a column.
    fn row_of_items(&mut self, line: &Line<'a>) -> Result<(), Refusal> {
        let Some(kind) = self.kind(line) else { return Ok(()) };
        let when = self.due(line, kind)?.1;
        for field in line.own.all(Key::Quantity) {
            let item = self.items.all.find_or_add(field.header());
            let quantity = self.items.quantity(item, field, Key::Unit)?;
            self.push(kind, item, when, field, quantity);
        }
        Ok(())
    }

    fn order_line(&mut self, item: usize, line: &Line<'a>) -> Result<(), Refusal> {
        let record = line.own;
        let mut figure = |key: Key| {
            record
                .get(key)
                .map(|field| Ok::<_, Refusal>((field, self.items.quantity(item, field, Key::Unit)?)))
                .transpose()
        };
        let (ordered, remaining, forecast, receipts) =
            (figure(Key::Quantity)?, figure(Key::Remaining)?, figure(Key::Forecast)?, figure(Key::Receipts)?);
        let done: f64 = [figure(Key::Delivered)?, figure(Key::Cancelled)?]
            .into_iter()
            .flatten()
            .map(|(_, quantity): (Field<'a>, f64)| quantity.abs())
            .sum();
        let Some(kind) = self.kind(line) else {
            if let (true, Some((_, quantity))) = (self.is_stock(line), ordered) {
                *self.orders.stock.entry(item).or_default() += quantity;
            }
            return Ok(());
        };
        if let (Some((_, remaining)), Some((_, ordered))) = (remaining, ordered) {
            let expected = (ordered - done).max(0.0);
            let tolerance = tolerance::PRINTED * expected.max(1.0);
            // An order may be closed short, once a part of it has been delivered.
            let is_too_low =
                self.table.has(Key::Delivered) && remaining < expected - tolerance && (remaining > 0.0 || done == 0.0);
            if is_too_low || remaining > expected + tolerance {
                self.doubts.at_odds.add(format!("row {}", record.row.number()));
            }
        }
        let open = match (remaining, ordered) {
            (Some((field, remaining)), _) => Some((field, remaining)),
            (None, Some((field, ordered))) if done > 0.0 => Some((field, (ordered - done).max(0.0))),
            (None, ordered) => ordered,
        };
        if open.is_some_and(|(_, open)| open <= 0.0) && (remaining.is_some() || done > 0.0) && forecast.is_none() {
            self.doubts.closed += 1;
            return Ok(());
        }
        let (own_kind, when) = self.due(line, kind)?;
        // Beside a column of forecasts, the quantity is that of firm orders.
        let own_kind = if own_kind == Kind::Forecast && forecast.is_some() { Kind::Demand } else { own_kind };
        for (kind, (field, quantity)) in [(own_kind, open), (Kind::Forecast, forecast), (Kind::Receipt, receipts)]
            .into_iter()
            .filter_map(|(kind, figure)| Some((kind, figure?)))
        {
            self.push(kind, item, when, field, quantity);
        }
        if open.or(forecast).or(receipts).is_none() {
            self.doubts.blank += 1;
            self.orders.entries.push(Entry { kind, item, when, quantity: 0.0, record });
        }
        if kind == Kind::Receipt
            && self.items.all[item].last_supplier.is_none()
            && let Some(supplier) = line.get(Key::Supplier)
        {
            self.items.all[item].last_supplier = Some(supplier.text().into_owned());
        }
        // Only what is sold picks a variant.
        if kind >= Kind::Receipt {
            return Ok(());
        }
        for field in record.all(Key::Variant) {
            for (_, value) in conditions(&field.text()) {
                *self.orders.variants.entry(item).or_default().entry(plain(value)).or_default() +=
                    open.map_or(0.0, |(_, open)| open);
            }
        }
        Ok(())
    }

    /// When a line is due. Failing that, supply comes a lead time after it was ordered, and demand on the day of its order.
    fn due(&mut self, line: &Line<'a>, kind: Kind) -> Result<(Kind, When), Refusal> {
        let find = |key: Key| line.get(key).or_else(|| line.group?.0.get(key));
        let Some((key, field)) = [Key::Period, Key::Date, Key::StartDate, Key::OrderDate]
            .into_iter()
            .find_map(|key| Some((key, find(key)?)))
        else {
            if let Some(key) = [Key::Period, Key::Date].into_iter().find(|&key| self.table.has(key)) {
                return Err(line.own.fault(key, "the period or date is missing", "fill it in, or delete the row"));
            }
            self.doubts.undated.add(format!("row {}", line.own.row.number()));
            return Ok((if kind == Kind::Receipt { Kind::Release } else { kind }, When::Period(0)));
        };
        let when = self.clock.read(field, find(Key::Year))?;
        let is_start_of_period = key == Key::StartDate && kind == Kind::Forecast;
        if matches!(key, Key::Period | Key::Date) || is_start_of_period {
            return Ok((kind, when));
        }
        let name = line
            .get(Key::Order)
            .map_or_else(|| format!("row {}", line.own.row.number()), |order| order.text().into_owned());
        self.doubts.not_due.entry(key).or_default().add(name);
        Ok((if kind == Kind::Receipt { Kind::Release } else { kind }, when))
    }
}
