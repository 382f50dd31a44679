//! An XML document as a small tree. No entity is expanded but XML's own five.

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::conll::Error;
use crate::treebank::Text;

const MOST_MEGABYTES: usize = 128;
const MOST_DEPTH: usize = 64;

#[derive(Default)]
pub struct Element {
    pub name: Text,
    pub text: String,
    attributes: Vec<(Text, Text)>,
    pub children: Vec<Element>,
}

impl Element {
    fn opened_by(tag: &BytesStart) -> Result<Self, String> {
        let mut element = Self {
            name: tag.local_name().as_ref().into(),
            ..Self::default()
        };
        // The check for repeated attributes takes quadratic time.
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| error.to_string())?;
            let value = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .map_err(|error| error.to_string())?;
            element
                .attributes
                .push((attribute.key.as_ref().into(), value.as_ref().into()));
        }
        Ok(element)
    }

    /// Empty if it has none.
    pub fn attribute(&self, name: &str) -> &str {
        self.attributes
            .iter()
            .find(|(own, _)| own == name)
            .map_or("", |(_, value)| value)
    }

    pub fn named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The children of its children with this name.
    pub fn inside<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.named(name).flat_map(|list| &list.children)
    }
}

fn resolved(entity: &BytesRef) -> Result<String, String> {
    match entity
        .resolve_char_ref()
        .map_err(|error| error.to_string())?
    {
        Some(character) => Ok(character.into()),
        None => resolve_predefined_entity(entity)
            .map(String::from)
            .ok_or_else(|| {
                format!(
                    "the entity &{}; is not XML's own, and no other is expanded",
                    &**entity
                )
            }),
    }
}

/// `open` holds the elements that have begun and not ended, under one that stands for the document.
fn take(event: Event, open: &mut Vec<Element>) -> Result<(), String> {
    let (text, child) = match event {
        Event::Start(_) if open.len() > MOST_DEPTH => {
            return Err(format!(
                "its elements are nested more than {MOST_DEPTH} deep"
            ));
        }
        Event::Start(tag) => {
            open.push(Element::opened_by(&tag)?);
            return Ok(());
        }
        Event::Empty(tag) => (String::new(), Some(Element::opened_by(&tag)?)),
        Event::End(_) => (String::new(), open.pop()),
        Event::Text(text) => (text.xml10_content().into_owned(), None),
        Event::CData(text) => (text.xml10_content().into_owned(), None),
        Event::GeneralRef(entity) => (resolved(&entity)?, None),
        _ => return Ok(()),
    };
    let parent = open.last_mut().ok_or("a tag closes nothing")?;
    if !(parent.text.is_empty() && text.trim().is_empty()) {
        parent.text += &text;
    }
    parent.children.extend(child);
    Ok(())
}

pub fn parse(text: &str) -> Result<Element, Error> {
    if text.len() > MOST_MEGABYTES << 20 {
        return Err(Error::Refused(format!(
            "XML of more than {MOST_MEGABYTES} MB is not read; export fewer texts at a time"
        )));
    }
    let (mut reader, mut open) = (Reader::from_str(text), vec![Element::default()]);
    loop {
        let outcome = match reader.read_event() {
            Ok(Event::Eof) if open.len() > 1 => Err(format!(
                "the file ends inside <{}>",
                open[open.len() - 1].name
            )),
            Ok(Event::Eof) => {
                let root = open
                    .pop()
                    .and_then(|document| document.children.into_iter().next());
                return root.ok_or(Error::Refused("this is not XML".into()));
            }
            Ok(event) => take(event, &mut open),
            Err(error) => Err(error.to_string()),
        };
        if let Err(cause) = outcome {
            let before = text.bytes().take(reader.buffer_position() as usize);
            return Err(Error::AtLine {
                line: 1 + before.filter(|&byte| byte == b'\n').count(),
                cause,
            });
        }
    }
}
