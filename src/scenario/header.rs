//! What every scenario file has: its format, kind, name and parties.

use std::sync::Arc;

use super::keys::Schema;
use super::{Fault, Field, Fields, Records, ResultFile, limits};
use crate::negotiation::{About, Case, Kind, Money, Party, PartyId, Persona, Role};

/// The version of the scenario and result formats that this program writes.
pub const FORMAT: u32 = 1;

const KEYS: &[&str] = &["format", "kind", "name", "description", "currency", "party", "negotiation"];
const PARTY_KEYS: &[&str] = &["id", "name", "brief", "persona", "target"];

/// The id of the one party of a scenario that names none.
const SOLE_PARTY: &str = "planner";

/// How a kind is read from a scenario file and from a result.
pub trait Load: Kind {
    /// The kind's own keys.
    const SCHEMA: Schema;

    /// Reads the public model, and one ledger per party.
    fn read(top: &Fields<'_>, seats: &PartyRecords<'_>) -> Result<(Self, Vec<Self::Ledger>), Fault>;

    /// Reads the plan of a JSON result.
    fn read_plan(&self, result: &ResultFile) -> Result<Self::Plan, Fault>;
}

/// The `[[party]]` tables of a scenario.
pub struct PartyRecords<'a> {
    pub records: Records<'a>,
}

impl PartyRecords<'_> {
    pub fn count(&self) -> usize {
        self.records.ids.len().max(1)
    }

    /// The party that owns a record. It may go unsaid where there is only one.
    pub fn owner(&self, fields: &Fields<'_>) -> Result<PartyId, Fault> {
        match fields.get("party") {
            Some(field) if self.records.ids.is_empty() && field.id()? == SOLE_PARTY => Ok(PartyId(0)),
            Some(field) => self.records.find(field).map(PartyId),
            None if self.count() == 1 => Ok(PartyId(0)),
            None => {
                Err(fields
                    .fault("`party` is missing", format!("say who owns it: `party = \"{}\"`", self.records.ids[0])))
            }
        }
    }
}

/// Checks the format version, and returns which of `kinds` the file is.
pub fn kind(top: &Fields<'_>, kinds: &[&'static str]) -> Result<&'static str, Fault> {
    if top.is_empty() {
        return Err(top.fault("the file is empty", "start from the output of `antmoot new chain`"));
    }
    top.check_format(FORMAT as usize)?;
    top.need("kind", "\"chain\"")?.choice(kinds, |kind| kind)
}

pub fn case<K: Load>(top: &Fields<'_>) -> Result<Case<K>, Fault> {
    top.allow(&[KEYS, &K::SCHEMA.top_keys()])?;
    let about = About {
        name: top.need("name", "\"My scenario\"")?.text()?,
        description: top.text_or("description", "")?,
        currency: top.text_or("currency", "")?,
    };
    let seats = PartyRecords { records: top.records("party", limits::PARTIES)? };
    let (mut parties, mut roles) = (Vec::new(), Vec::new());
    for (id, fields) in seats.records.ids.iter().zip(&seats.records.tables) {
        fields.allow(&[PARTY_KEYS, &K::SCHEMA.party_keys()])?;
        parties.push(Party { id: id.clone(), name: fields.text_or("name", id)? });
        roles.push(Role {
            brief: fields.text_or("brief", "")?,
            target: fields.optional("target", Field::amount)?.map(Money::round),
            persona: fields
                .optional("persona", |field| field.choice(&Persona::ALL, Persona::name))?
                .unwrap_or_default(),
        });
    }
    if parties.is_empty() {
        parties.push(Party { id: SOLE_PARTY.to_owned(), name: "Planner".to_owned() });
        roles.push(Role::default());
    }
    let (model, ledgers) = K::read(top, &seats)?;
    Ok(Case { about, model: Arc::new(model), parties, roles, ledgers: ledgers.into_iter().map(Arc::new).collect() })
}
