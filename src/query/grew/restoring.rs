//! From a graph that rules have changed back to a sentence, if it still is one.

use super::graph::{ANCHOR, Graph};
use crate::treebank::enhanced::Edge;
use crate::treebank::{NodeId, Placed, Remarks, Sentence};

/// Why the graph can't be written as the words of a tree.
fn fault(graph: &Graph) -> Option<String> {
    let heads = graph.heads();
    let was_annotated = graph.sentence.is_annotated();
    for (index, node) in graph
        .nodes
        .iter()
        .enumerate()
        .skip(1)
        .filter(|(_, node)| !node.is_deleted)
    {
        let needs_head = !node.is_empty && (was_annotated || node.word.head.is_some());
        let cause = match heads[index][..] {
            _ if node.was.is_none() && node.word.form.is_empty() && !node.is_empty => {
                return Some("a new word has no form".into());
            }
            _ if node.position.is_none() => "has no place among the words",
            [] if needs_head => "has no head",
            [_, _, ..] => "has two heads",
            [head] if node.is_empty || graph.nodes[head].is_empty => {
                "is in a basic arc with an empty node"
            }
            _ => continue,
        };
        return Some(format!(
            "the result is no tree: \"{}\" {cause}",
            node.word.form
        ));
    }
    let had_no_label = |dependent: usize| {
        graph.nodes[dependent].word.head.is_some() && graph.nodes[dependent].word.deprel.is_empty()
    };
    let mut unlabelled = graph
        .edges
        .iter()
        .filter(|edge| edge.label.get("1").is_none() && !had_no_label(edge.dependent));
    let is_to_anchor = !heads[ANCHOR].is_empty();
    unlabelled
        .next()
        .map(|edge| {
            format!(
                "the arc to \"{}\" has no label",
                graph.nodes[edge.dependent].word.form
            )
        })
        .or(is_to_anchor.then(|| "the anchor has a head".into()))
}

/// `order` has the node of each row.
fn write_arcs(graph: &Graph, order: &[usize], sentence: &mut Sentence) {
    let mut ids = vec![NodeId::ROOT; graph.nodes.len()];
    order
        .iter()
        .zip(sentence.nodes())
        .for_each(|(&node, (id, _))| ids[node] = id);
    for &node in order {
        let Some(word) = sentence.row_mut(ids[node].row()) else {
            continue;
        };
        let incoming = || graph.edges.iter().filter(|edge| edge.dependent == node);
        let enhanced: Vec<Edge> = incoming()
            .filter(|edge| edge.label.is_enhanced)
            .map(|edge| Edge {
                head: ids[edge.head],
                label: edge.label.text.clone(),
            })
            .collect();
        word.change_edges(|edges| {
            edges.retain(|edge| enhanced.contains(edge));
            let added: Vec<Edge> = enhanced
                .iter()
                .filter(|edge| !edges.contains(edge))
                .cloned()
                .collect();
            edges.extend(added);
        });
        match incoming().find(|edge| !edge.label.is_enhanced) {
            Some(edge) => word.set_arc(Some(ids[edge.head].word), &edge.label.text),
            None if graph.nodes[node].is_empty => (word.head, word.deprel) = Default::default(),
            None => {}
        }
    }
}

pub fn restore(graph: &Graph) -> Result<(Sentence, Remarks), String> {
    if let Some(fault) = fault(graph) {
        return Err(fault);
    }
    let (before, order) = (graph.sentence, &graph.in_order()[1..]);
    let placed = |&node: &usize| {
        let node = &graph.nodes[node];
        Placed {
            was: node.was,
            is_empty: node.is_empty,
            columns: node.word.clone().into_owned(),
        }
    };
    let mut sentence = before.clone();
    let remarks = sentence
        .edit(|sentence| sentence.rearrange(order.iter().map(placed).collect()))
        .map_err(|refusal| refusal.to_string())?;
    write_arcs(graph, order, &mut sentence);
    if sentence.has_enhanced_graph()
        && before.has_enhanced_graph()
        && before.unreachable_nodes().is_empty()
    {
        sentence.connect_enhanced_graph();
    }
    let roots = |sentence: &Sentence| sentence.dependents(0).count();
    if sentence.tree().has_cycle() && !before.tree().has_cycle() {
        Err("the result is no tree: its heads go round in a circle".into())
    } else if roots(&sentence) > roots(before).max(1) {
        Err("the result is no tree: it has one more root".into())
    } else {
        Ok((sentence, remarks))
    }
}
