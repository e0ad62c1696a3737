//! Walks through an XML part, one tag or text at a time.

use std::borrow::Cow;
use std::io::BufRead;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::error::{ReadError, damaged};

/// Far deeper than spreadsheet programs nest their elements. The parser remembers every open one.
const DEEPEST: usize = 1_000;

pub enum Node<'a> {
    Open(Tag<'a>),
    /// Follows every `Open`, that of an empty element too.
    Close,
    Text(Cow<'a, str>),
    /// A comment, a declaration or the like.
    Other,
}

pub struct Tag<'a>(BytesStart<'a>);

impl Tag<'_> {
    /// Without its namespace prefix.
    pub fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    /// The readable attributes, by their names without the namespace prefix.
    pub fn attributes(&self) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        let mut attributes = self.0.attributes();
        attributes.with_checks(false);
        attributes.map_while(Result::ok).filter_map(|attribute| {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).ok()?;
            Some((attribute.key.local_name().into_inner(), value))
        })
    }

    pub fn get(&self, wanted: &str) -> Option<Cow<'_, str>> {
        self.attributes().find(|(name, _)| *name == wanted).map(|(_, value)| value)
    }

    pub fn whole_number(&self, name: &str) -> Option<u32> {
        self.get(name)?.parse().ok()
    }
}

pub struct Xml<R> {
    reader: Reader<R>,
    buffer: Vec<u8>,
    depth: usize,
}

impl<R: BufRead> Xml<R> {
    /// The source may begin in the middle of a document.
    pub fn new(source: R) -> Self {
        let mut reader = Reader::from_reader(source);
        let config = reader.config_mut();
        config.expand_empty_elements = true;
        config.check_end_names = false;
        config.allow_unmatched_ends = true;
        Self { reader, buffer: Vec::new(), depth: 0 }
    }

    /// The number of open elements.
    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn next(&mut self) -> Result<Option<Node<'_>>, ReadError> {
        self.buffer.clear();
        let node = match self.reader.read_event_into(&mut self.buffer).map_err(damaged)? {
            Event::Start(_) if self.depth == DEEPEST => return Err(damaged("its elements are nested too deeply")),
            Event::Start(start) => {
                self.depth += 1;
                Node::Open(Tag(start))
            }
            Event::End(_) => {
                self.depth = self.depth.saturating_sub(1);
                Node::Close
            }
            Event::Text(text) => Node::Text(text.into_inner()),
            Event::CData(text) => Node::Text(text.into_inner()),
            Event::GeneralRef(entity) => Node::Text(resolved(&entity)?),
            Event::Eof if self.depth > 0 => return Err(damaged("it ends too early")),
            Event::Eof => return Ok(None),
            _ => Node::Other,
        };
        Ok(Some(node))
    }

    /// The next node, until the element closes whose opening led to this depth.
    pub fn next_within(&mut self, depth: usize) -> Result<Option<Node<'_>>, ReadError> {
        let is_innermost = self.depth == depth;
        match self.next()? {
            Some(Node::Close) if is_innermost => Ok(None),
            node => Ok(node),
        }
    }

    /// Passes over the rest of the element that was opened last.
    pub fn skip_element(&mut self) -> Result<(), ReadError> {
        let depth = self.depth;
        while self.next_within(depth)?.is_some() {}
        Ok(())
    }
}

fn resolved(entity: &BytesRef<'_>) -> Result<Cow<'static, str>, ReadError> {
    if let Some(letter) = entity.resolve_char_ref().map_err(damaged)? {
        return Ok(letter.to_string().into());
    }
    resolve_predefined_entity(entity).map(Cow::from).ok_or_else(|| damaged("it holds an unknown XML entity"))
}
