//! `antmoot import`

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use encoding_rs::Encoding;

use super::options::{ChangeArgs, SearchArgs, TermsArgs, one_of};
use super::screen::{need_terminal, show};
use super::settings::Settings;
use super::{Failure, output};
use crate::import::mapping::{ColumnName, Mapping, Options, SplitBy, TableRule, amount, encoding, rate};
use crate::import::{Bucket, DateOrder, Decimal, Files, Import, Role, key_named};
use crate::scenario::{Fault, Model, Scenario, Source, did_you_mean, extension, req, stem};
use crate::tui::{Review, Targets};

/// Turn CSV files, workbooks or a benchmark file into a scenario
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot import exports/ --review
  antmoot import plan.xlsx --output mine.toml
  antmoot import exports/ --setup-cost 250 --holding-rate 0.5% --bucket week --output mine.toml
  antmoot import exports/ --mapping mine.mapping.toml --output mine.toml
  antmoot import tasks.csv --layout u --cycle-time 60 --output line.toml
  antmoot import instance.req --parties 5 --lead-time 1 --output chain.toml")]
pub struct Args {
    /// CSV files and workbooks (.xlsx, .xls, .xlsb, .ods) or a folder of them; or one .req, .IN2 or .alb file
    #[arg(required = true, value_name = "FILE_OR_FOLDER")]
    inputs: Vec<PathBuf>,
    /// The scenario to write; a different one of that name is kept as SCENARIO.toml.bak
    #[arg(long, value_name = "SCENARIO.toml", required_unless_present = "review")]
    output: Option<PathBuf>,
    /// See and correct the reading on a screen, and go on to what-if or a game
    #[arg(long)]
    review: bool,
    /// Who the companies of a chain are [default: those that the tables name]
    #[arg(long, value_parser = one_of(&SplitBy::ALL, SplitBy::name))]
    split_by: Option<SplitBy>,
    /// The number of parties of a .req file [default: 1]
    #[arg(long, value_name = "N", value_parser = PossibleValuesParser::new(["1", "2", "5"]).try_map(|count| count.parse::<usize>()))]
    parties: Option<usize>,

    /// Say what a header stands for, such as 'item=Art. no' or 'bom.csv:quantity=Amount'; may be repeated
    #[arg(long = "column", value_name = "[FILE:]KEY=HEADER", value_parser = column, help_heading = "Reading the tables")]
    columns: Vec<TableRule>,
    /// Say what a file or a sheet is, such as export2.csv=stock; may be repeated
    #[arg(long = "role", value_name = "FILE=ROLE", value_parser = role, help_heading = "Reading the tables")]
    roles: Vec<TableRule>,
    /// Read the tables as this file says; flags come before it
    #[arg(long, value_name = "FILE", help_heading = "Reading the tables")]
    mapping: Option<PathBuf>,
    /// Write all that was guessed or said, for --mapping
    #[arg(long, value_name = "FILE", help_heading = "Reading the tables")]
    save_mapping: Option<PathBuf>,
    /// The decimal sign, where the file does not show it
    #[arg(long, value_parser = one_of(&Decimal::ALL, Decimal::name), help_heading = "Reading the tables")]
    decimal: Option<Decimal>,
    /// Whether 03/04/2027 has the day or the month first
    #[arg(long, value_parser = one_of(&DateOrder::ALL, DateOrder::name), help_heading = "Reading the tables")]
    date_order: Option<DateOrder>,
    /// The code page of a file that is not Unicode, such as windows-1250
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = "Reading the tables")]
    encoding: Option<&'static Encoding>,
    /// What dated orders are added up into [default: week, or month for monthly dates]
    #[arg(long, value_parser = one_of(&Bucket::ALL, Bucket::name), help_heading = "Reading the tables")]
    bucket: Option<Bucket>,
    /// A day in the first period, as YYYY-MM-DD [default: the earliest date]
    #[arg(long, value_name = "DATE", help_heading = "Reading the tables")]
    start: Option<jiff::civil::Date>,
    /// Quantities in the bill of materials are per end product, not per parent
    #[arg(long, help_heading = "Reading the tables")]
    cumulative: bool,

    /// The cost of an order
    #[arg(long, value_name = "X", value_parser = amount, help_heading = "For items that lack their own")]
    setup_cost: Option<f64>,
    /// The cost of holding a unit for a period, where --holding-rate does not give one
    #[arg(long, value_name = "X", value_parser = amount, help_heading = "For items that lack their own")]
    holding_cost: Option<f64>,
    /// The same as a share of the unit cost, per period, such as 0.5% or 0.005
    #[arg(long, value_name = "R", value_parser = rate, help_heading = "For items that lack their own")]
    holding_rate: Option<f64>,
    /// Raise an assembly's holding cost to that of its components, unless the tables give it as an amount
    #[arg(long, help_heading = "For items that lack their own")]
    roll_up: bool,
    /// The cost of a unit of time beyond a resource's capacity
    #[arg(long, value_name = "X", value_parser = amount, help_heading = "For items that lack their own")]
    overtime_cost: Option<f64>,
    /// Order whole units only, unless the item's unit is a weight, a volume or a length
    #[arg(long, help_heading = "For items that lack their own")]
    whole_units: bool,
    /// The lead time of a component, in periods
    #[arg(long, value_name = "N", help_heading = "For items that lack their own")]
    lead_time: Option<usize>,
    /// The company that makes it
    #[arg(long, value_name = "NAME", help_heading = "For items that lack their own")]
    party: Option<String>,
    #[command(flatten)]
    changes: ChangeArgs,
}

fn column(text: &str) -> Result<TableRule, String> {
    let (target, header) = text.split_once('=').ok_or("write KEY=HEADER or FILE:KEY=HEADER, such as 'item=Art. no'")?;
    let (file, key) = target.rsplit_once(':').map_or((None, target), |(file, key)| (Some(file.to_owned()), key));
    let columns = vec![(key_named(key)?, ColumnName::Header(header.to_owned()))];
    Ok(TableRule { origin: format!("--column {text}"), file, columns, ..TableRule::default() })
}

fn role(text: &str) -> Result<TableRule, String> {
    let (file, name) = text.rsplit_once('=').ok_or("write FILE=ROLE, such as export2.csv=stock")?;
    let role = Role::ALL.into_iter().find(|role| role.name().eq_ignore_ascii_case(name));
    let role = role.ok_or_else(|| format!("`{name}` is no role; {}", did_you_mean(name, Role::ALL.map(Role::name))))?;
    Ok(TableRule {
        origin: format!("--role {text}"),
        file: Some(file.to_owned()),
        role: Some(role),
        ..TableRule::default()
    })
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let is_benchmark =
            matches!(&self.inputs[..], [file] if ["req", "in2", "alb"].contains(&extension(file).as_str()));
        if self.parties.is_some() && !(is_benchmark && extension(&self.inputs[0]) == "req") {
            return Err(Fault::new(
                "--parties",
                "this applies to one .req file only",
                "give the tables a party column, or --split-by",
            )
            .into());
        }
        match &self.output {
            Some(output) if is_benchmark => self.benchmark(output),
            Some(output) if !self.review => self.tables(output),
            _ => self.review(),
        }
    }

    /// The mapping file with the flags laid over it.
    fn mapping(&self, file: Option<&Path>) -> Result<Mapping, Fault> {
        let mut mapping = match file {
            Some(path) => Mapping::read(&Source::read(path)?)?,
            None => Mapping::default(),
        };
        let (cycle_time, stations, layout) = self.changes.line_goal();
        let flags = Options {
            encoding: self.encoding,
            decimal: self.decimal,
            date_order: self.date_order,
            bucket: self.bucket,
            start: self.start,
            cumulative: self.cumulative,
            whole_units: self.whole_units,
            split_by: self.split_by,
            setup_cost: self.setup_cost,
            holding_cost: self.holding_cost,
            holding_rate: self.holding_rate,
            roll_up: self.roll_up,
            overtime_cost: self.overtime_cost,
            lead_time: self.lead_time,
            party: self.party.clone(),
            cycle_time,
            stations,
            layout,
        };
        mapping.options = flags.or(mapping.options);
        mapping.tables.extend(self.roles.iter().chain(&self.columns).cloned());
        Ok(mapping)
    }

    /// Reads the files, and refuses an output that is one of them.
    fn files(&self, mapping: &Mapping) -> Result<Files, Fault> {
        let files = Files::read(&self.inputs, mapping.options.encoding)?;
        let inputs = || files.paths.iter().map(PathBuf::as_path);
        if let Some(output) = &self.output {
            output::check_target(output, inputs().chain(self.mapping.as_deref()))?;
        }
        if let Some(path) = &self.save_mapping {
            output::check_target(path, inputs())?;
            if Some(path) == self.output.as_ref() {
                return Err(Fault::new(path.display(), "this is the --output too", "choose another --save-mapping"));
            }
        }
        Ok(files)
    }

    fn tables(&self, output: &Path) -> Result<(), Failure> {
        let mapping = self.mapping(self.mapping.as_deref())?;
        let import = Import::of(&self.files(&mapping)?, &mapping, &stem(output), &self.changes.settings());
        // The guesses are of most use when they led nowhere, so they are saved even then.
        if let (Some(path), false) = (&self.save_mapping, import.readings.is_empty()) {
            output::replace(path, &import.full_mapping(&mapping).to_toml())?;
        }
        let warnings: Vec<String> = import.account.warnings().iter().map(|warning| warning.in_full()).collect();
        let scenario = import.finished().map_err(|fault| {
            // A table or a column that was left out may be the cause.
            let causes = import
                .account
                .warnings()
                .iter()
                .filter(|warning| warning.is_about_a_table() && !warning.text.contains(fault.cause()));
            output::warn(&causes.map(|warning| warning.in_full()).collect::<Vec<String>>());
            fault.clone()
        })?;
        finish(scenario, output, [&import.account.summaries[..], &import.account.notes].concat(), &warnings)
    }

    fn review(&self) -> Result<(), Failure> {
        let instead = "`antmoot import` without --review";
        need_terminal(instead)?;
        let targets =
            Targets::new(self.inputs.clone(), self.output.clone(), self.save_mapping.clone().or(self.mapping.clone()));
        let earlier = if self.mapping.is_none() { targets.earlier_mapping() } else { None };
        let settings = Settings::load()?;
        let mapping = self.mapping(self.mapping.as_deref().or(earlier.as_deref()))?;
        let files = self.files(&mapping)?;
        let choices = SearchArgs::default().choices(&TermsArgs::default(), &settings)?;
        show(settings, choices, instead, |launcher| {
            let review = Review::new(launcher, files, mapping, self.changes.settings(), targets);
            Ok(Box::new(review.with_earlier_mapping(earlier.as_deref())))
        })
    }

    fn benchmark(&self, output: &Path) -> Result<(), Failure> {
        let file = &self.inputs[0];
        output::check_target(output, [file.as_path()])?;
        let (text, notes) = if extension(file) == "req" {
            let choices = req::Choices { parties: self.parties.unwrap_or(1), lead_time: self.lead_time.unwrap_or(0) };
            let note =
                format!("The file does not give lead times; every component has {} (--lead-time).", choices.lead_time);
            (req::convert(&Source::read(file)?, &stem(file), choices)?, vec![note])
        } else {
            (Source::find(file)?.text, Vec::new())
        };
        let source = Source::from_text(format!("the scenario made from {}", file.display()), text);
        let scenario = Scenario::parse(source.with(&self.changes.settings())?)?;
        let mut warnings = scenario.warnings();
        let Mapping { options, tables, .. } = self.mapping(self.mapping.as_deref())?;
        let for_tables = Options { lead_time: None, cycle_time: None, stations: None, layout: None, ..options };
        if for_tables != Options::default() || !tables.is_empty() || self.save_mapping.is_some() || self.review {
            warnings.push("this is a benchmark file, so the flags for tables are not used".to_owned());
        }
        finish(&scenario, output, notes, &warnings)
    }
}

fn finish(scenario: &Scenario, output: &Path, mut notes: Vec<String>, warnings: &[String]) -> Result<(), Failure> {
    if let Model::Line(case) = &scenario.model {
        notes.push(format!("The layout is {}; --layout changes that.", case.model.layout.adjective()));
    }
    notes.push(format!("Result: {}.", scenario.blurb()));
    output::replace(output, &scenario.source.text)?;
    let printed = output::print(notes.iter().map(|note| format!("{note}\n")).collect::<String>());
    warnings.iter().for_each(|warning| output::note(format_args!("warning: {warning}")));
    printed
}
