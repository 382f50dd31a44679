//! Spans that are written as brackets in MISC: the mentions in `Entity`, and the markup in `XML`.
//!
//! They are read from the old nodes, moved as whole spans, and written onto the new ones.

use std::cmp::Reverse;

use super::outcome::Remarks;
use super::row::NodeId;
use super::sentence::Sentence;
use super::word::Word;

#[derive(Clone, Copy, PartialEq)]
enum Notation {
    Entity,
    Xml,
}

impl Notation {
    fn attribute(self) -> &'static str {
        match self {
            Self::Entity => "Entity",
            Self::Xml => "XML",
        }
    }

    /// Such as `(e1-person`, `e1)` and `(e2-place)`, or `<hi>` and `</hi>`.
    fn brackets(self, value: &str) -> Vec<&str> {
        let (opens, closes) = if self == Self::Entity {
            ('(', ')')
        } else {
            ('<', '>')
        };
        let mut brackets = Vec::new();
        let mut start = 0;
        for (at, letter) in value.char_indices() {
            if letter == opens && at > start {
                brackets.push(&value[start..at]);
                start = at;
            } else if letter == closes {
                brackets.push(&value[start..=at]);
                start = at + 1;
            }
        }
        brackets.extend((start < value.len()).then(|| &value[start..]));
        brackets
    }

    fn closes(self, closing: &str, opening: &str) -> bool {
        match self {
            Self::Entity => opening[1..]
                .split('-')
                .any(|field| Some(field) == closing.strip_suffix(')')),
            Self::Xml => {
                opening[1..].split([' ', '>']).next() == Some(closing.trim_matches(['<', '/', '>']))
            }
        }
    }
}

/// CorefUD's third field counts the words of a mention up to its head.
const HEAD_FIELD: usize = 2;

/// An end that lies in another sentence has no bracket, and counts as the first or the last node.
#[derive(Clone)]
struct Span {
    opening: Option<String>,
    closing: Option<String>,
    first: usize,
    last: usize,
    part_of: Option<Discontinuous>,
}

/// A mention in parts, such as `(e1[1/2]-event)` and `(e1[2/2]-event)`.
#[derive(Clone, Copy)]
struct Discontinuous {
    /// The same in all its parts: the index of the first, and whether they lie past a cut.
    key: (usize, bool),
    head: Option<usize>,
}

/// Cuts `(e1[1/2]-event` into `(e1`, `1/2` and `-event`.
fn part_label(bracket: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = bracket.split_once('[')?;
    let (label, after) = rest.split_once(']')?;
    let is_label = |letter: char| letter.is_ascii_digit() || letter == '/';
    (label.contains('/') && label.chars().all(is_label)).then_some((before, label, after))
}

fn set_head_count(opening: &mut String, count: usize) {
    let count = count.to_string();
    let mut fields: Vec<&str> = opening.split('-').collect();
    if let Some(field) = fields.get_mut(HEAD_FIELD) {
        *field = &count;
    }
    *opening = fields.join("-");
}

impl Span {
    fn on_one_word(bracket: &str, notation: Notation, place: usize) -> Self {
        let (opening, closing) = match notation {
            Notation::Xml => (bracket, String::new()),
            Notation::Entity => {
                let opening = &bracket[..bracket.len() - 1];
                let mut fields = opening[1..].split('-');
                let id = fields
                    .clone()
                    .find(|field| field.contains(char::is_numeric))
                    .or(fields.next());
                (opening, format!("{})", id.unwrap_or_default()))
            }
        };
        Self {
            opening: Some(opening.into()),
            closing: Some(closing),
            first: place,
            last: place,
            part_of: None,
        }
    }

    fn name(&self) -> &str {
        self.opening
            .as_deref()
            .or(self.closing.as_deref())
            .unwrap_or_default()
            .trim_matches(['(', ')'])
    }

    /// How many of the mention's nodes come before its head.
    fn before_head(&self) -> Option<usize> {
        let mut fields = self.opening.as_ref()?.strip_prefix('(')?.split('-');
        fields.next().filter(|id| id.contains(char::is_numeric))?;
        let count: usize = fields.nth(HEAD_FIELD - 1)?.parse().ok()?;
        count.checked_sub(1)
    }

    fn head(&self) -> Option<usize> {
        match self.part_of {
            Some(whole) => whole.head,
            None if self.name().contains('[') => None,
            None => self.first.checked_add(self.before_head()?),
        }
    }

    /// The same span between other nodes. If its head is not among them, the nearest is.
    fn moved(&self, first: usize, last: usize, head: Option<usize>) -> Self {
        let mut moved = Self {
            first,
            last,
            ..self.clone()
        };
        if let Some(whole) = &mut moved.part_of {
            whole.head = head;
        } else if let (Some(opening), Some(head)) = (&mut moved.opening, head) {
            set_head_count(opening, head.clamp(first, last) - first + 1);
        }
        moved
    }
}

/// Marks the parts of each discontinuous mention that has all of them here.
fn gather_parts(spans: &mut [Span]) {
    for start in 0..spans.len() {
        let Some((id, label, _)) = spans[start].opening.as_deref().and_then(part_label) else {
            continue;
        };
        let Some(Ok(count)) = label.strip_prefix("1/").map(str::parse::<usize>) else {
            continue;
        };
        let mut parts = Vec::new();
        for (index, span) in spans.iter().enumerate().skip(start) {
            let wanted = format!("{id}[{}/{count}]", parts.len() + 1);
            let is_next = span
                .opening
                .as_ref()
                .is_some_and(|opening| opening.starts_with(&wanted));
            if is_next && span.closing.is_some() && span.part_of.is_none() {
                parts.push(index);
            }
        }
        if parts.len() == count {
            let mut nodes = parts
                .iter()
                .flat_map(|&part| spans[part].first..=spans[part].last);
            let head = spans[start]
                .before_head()
                .and_then(|before| nodes.nth(before));
            for part in parts {
                spans[part].part_of = Some(Discontinuous {
                    key: (start, false),
                    head,
                });
            }
        }
    }
}

/// Numbers the parts that are left of each discontinuous mention. An only one is an ordinary mention.
fn number_parts(spans: &mut [Span]) {
    let placed = spans.to_vec();
    for span in spans {
        let Some(whole) = span.part_of else { continue };
        let is_part = |other: &&Span| other.part_of.is_some_and(|own| own.key == whole.key);
        let parts: Vec<&Span> = placed.iter().filter(is_part).collect();
        let number = 1 + parts.iter().filter(|part| part.first < span.first).count();
        let label = match parts.len() {
            1 => String::new(),
            count => format!("[{number}/{count}]"),
        };
        if let (Some(opening), Some(head)) = (&mut span.opening, whole.head) {
            let nodes = parts.iter().flat_map(|part| part.first..=part.last);
            set_head_count(opening, nodes.filter(|&node| node <= head).count().max(1));
        }
        for bracket in span.opening.iter_mut().chain(&mut span.closing) {
            if let Some((before, _, after)) = part_label(bracket) {
                *bracket = format!("{before}{label}{after}");
            }
        }
    }
}

fn read(nodes: &[&Word], notation: Notation) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::new();
    for (place, node) in nodes.iter().enumerate() {
        for bracket in notation.brackets(node.attribute(notation.attribute()).unwrap_or_default()) {
            let opens = bracket.starts_with(['(', '<']) && !bracket.starts_with("</");
            let is_whole = bracket.ends_with(if notation == Notation::Xml { "/>" } else { ")" });
            if opens && is_whole {
                spans.push(Span::on_one_word(bracket, notation, place));
            } else if opens {
                spans.push(Span {
                    opening: Some(bracket.into()),
                    closing: None,
                    first: place,
                    last: nodes.len() - 1,
                    part_of: None,
                });
            } else {
                let is_its_start = |span: &&mut Span| {
                    span.closing.is_none()
                        && span
                            .opening
                            .as_ref()
                            .is_some_and(|opening| notation.closes(bracket, opening))
                };
                match spans.iter_mut().rfind(is_its_start) {
                    Some(span) => (span.closing, span.last) = (Some(bracket.into()), place),
                    None => spans.insert(
                        0,
                        Span {
                            opening: None,
                            closing: Some(bracket.into()),
                            first: 0,
                            last: place,
                            part_of: None,
                        },
                    ),
                }
            }
        }
    }
    gather_parts(&mut spans);
    spans
}

impl Sentence {
    /// The first and the last node of each mention.
    pub fn mentions(&self) -> Vec<[NodeId; 2]> {
        let (ids, nodes): (Vec<NodeId>, Vec<&Word>) = self.nodes().unzip();
        let spans = read(&nodes, Notation::Entity);
        spans
            .iter()
            .map(|span| [ids[span.first], ids[span.last]])
            .collect()
    }
}

/// The brackets of one node, in the order that CorefUD asks for. The outer spans come first.
fn value_at(place: usize, spans: &[Span], notation: Notation) -> String {
    let [mut openings, mut singles, mut closings] = [const { String::new() }; 3];
    for span in spans {
        let opening = span.opening.as_deref().filter(|_| span.first == place);
        let closing = span.closing.as_deref().filter(|_| span.last == place);
        if let (Some(opening), Some(_), Notation::Entity) = (opening, closing, notation) {
            singles.extend([opening, ")"]);
        } else {
            openings.push_str(opening.unwrap_or_default());
            closings.insert_str(0, closing.unwrap_or_default());
        }
    }
    match notation {
        Notation::Xml => openings + &closings,
        Notation::Entity if openings.is_empty() => singles + &closings,
        Notation::Entity => closings + &openings + &singles,
    }
}

/// A node whose brackets stay the same keeps them as they were spelled.
fn write(mut spans: Vec<Span>, nodes: &mut [&mut Word], notation: Notation) {
    spans.sort_by_key(|span| (span.first, Reverse(span.last)));
    number_parts(&mut spans);
    let sorted = |value: &str| {
        let mut brackets: Vec<String> = notation
            .brackets(value)
            .into_iter()
            .map(String::from)
            .collect();
        brackets.sort_unstable();
        brackets
    };
    for (place, node) in nodes.iter_mut().enumerate() {
        let value = value_at(place, &spans, notation);
        if sorted(&value) != sorted(node.attribute(notation.attribute()).unwrap_or_default()) {
            node.set_attribute(
                notation.attribute(),
                Some(&*value).filter(|value| !value.is_empty()),
            );
        }
    }
}

/// Puts the spans of the old nodes round what has become of them. `sources` has, for each new node, the places
/// of the old ones that its letters come from.
pub(super) fn follow(
    old: &[&Word],
    new: &mut [&mut Word],
    sources: &[Vec<usize>],
    remarks: &mut Remarks,
) {
    for notation in [Notation::Entity, Notation::Xml] {
        let mut spans = Vec::new();
        for span in read(old, notation) {
            let is_inside = |sources: &Vec<usize>| {
                sources
                    .iter()
                    .any(|old| (span.first..=span.last).contains(old))
            };
            let extent = sources
                .iter()
                .position(is_inside)
                .zip(sources.iter().rposition(is_inside));
            let heir_of = |head: usize| {
                sources
                    .iter()
                    .position(|sources| sources.iter().any(|&old| old >= head))
            };
            match extent {
                Some((first, last)) => spans.push(span.moved(
                    first,
                    last,
                    span.head().map(|head| heir_of(head).unwrap_or(last)),
                )),
                // Its other end is in another sentence, and must not be left alone.
                None if span.closing.is_none() => {
                    spans.push(span.moved(new.len() - 1, new.len() - 1, None))
                }
                None if span.opening.is_none() => spans.push(span.moved(0, 0, None)),
                None => remarks.drop(format!("{}={}", notation.attribute(), span.name())),
            }
        }
        if notation == Notation::Entity {
            uncross(&mut spans, remarks);
        }
        write(spans, new, notation);
    }
}

/// Brackets can't say that two mentions of one entity cross, so the later one starts where the earlier one ends.
fn uncross(spans: &mut [Span], remarks: &mut Remarks) {
    for later in 1..spans.len() {
        for earlier in 0..later {
            let (before, span) = (&spans[earlier], &spans[later]);
            let crosses =
                before.first < span.first && span.first < before.last && before.last < span.last;
            let brackets = before.closing.as_ref().zip(span.opening.as_ref());
            if crosses
                && brackets
                    .is_some_and(|(closing, opening)| Notation::Entity.closes(closing, opening))
            {
                remarks.say(format!("the mention {} is now shorter", span.name()));
                spans[later] = span.moved(before.last, span.last, span.head());
            }
        }
    }
}

/// A mention lies within one sentence, so one that the cut goes through becomes two. Markup may run on.
pub(super) fn cut(nodes: &mut [&mut Word], at: usize, remarks: &mut Remarks) {
    let mut spans = Vec::new();
    for span in read(
        &nodes.iter().map(|node| &**node).collect::<Vec<_>>(),
        Notation::Entity,
    ) {
        if span.opening.is_some() && span.closing.is_some() && span.first < at && at <= span.last {
            remarks.say(format!("the mention {} is now two", span.name()));
            spans.extend([
                span.moved(span.first, at - 1, span.head()),
                span.moved(at, span.last, span.head()),
            ]);
        } else {
            spans.push(span);
        }
    }
    for span in &mut spans {
        if let Some(whole) = &mut span.part_of {
            whole.key.1 = span.first >= at;
        }
    }
    write(spans, nodes, Notation::Entity);
}
