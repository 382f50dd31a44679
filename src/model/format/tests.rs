use std::sync::LazyLock;

use super::v2::Section;
use super::*;
use crate::learn::Progress;
use crate::parser::{Proposal, Recipe, Request};
use crate::treebank::ColumnSet;
use crate::treebank::testing::{sample_trees, sentence};

static BYTES: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut model = Model::new(&Recipe {
        vote: Some(true),
        ..Recipe::default()
    });
    model
        .train(&sample_trees("english.conllu"), &Progress::default())
        .unwrap();
    model.to_bytes()
});

fn read_with(change: impl FnOnce(&mut Vec<Section>)) -> Result<Model, ModelError> {
    let (_, rest) = MODEL.open(&BYTES).unwrap();
    let mut sections: Vec<Section> = postcard::from_bytes(&rest[4..]).unwrap();
    change(&mut sections);
    Model::read(&sealed(2, &postcard::to_stdvec(&sections).unwrap())[..])
}

fn section<'a, 'b>(sections: &'a mut [Section<'b>], name: &str) -> &'a mut Section<'b> {
    sections
        .iter_mut()
        .find(|section| section.name == name)
        .unwrap()
}

fn proposal(model: &Model) -> Proposal {
    let request = Request {
        wanted: vec![ColumnSet::TAGGING; 6],
        thorough: true,
        ..Request::default()
    };
    model
        .propose(&sentence("The gardener wrote from the orchard"), &request)
        .unwrap()
}

#[test]
fn a_foreign_damaged_or_newer_model_is_refused_as_such() {
    let mut bytes = BYTES.clone();
    assert!(matches!(
        Model::read(&b"1\tDogs"[..]),
        Err(ModelError::Foreign)
    ));
    assert!(matches!(
        Model::read(&b"espalier-model 99\n"[..]),
        Err(ModelError::Newer(_))
    ));
    assert!(matches!(
        Model::read(&bytes[..bytes.len() - 1]),
        Err(ModelError::Damaged)
    ));
    bytes[500] ^= 1;
    assert!(matches!(Model::read(&bytes[..]), Err(ModelError::Damaged)));
}

#[test]
fn an_unknown_section_is_skipped_unless_it_is_essential() {
    let with_section = |is_essential| {
        read_with(|sections| {
            sections.push(Section {
                name: "oracle",
                is_essential,
                templates: vec![1],
                body: b"?",
            })
        })
    };
    assert!(with_section(false).unwrap().to_bytes() == *BYTES);
    assert!(matches!(with_section(true), Err(ModelError::Newer(what)) if what.contains("oracle")));
}

#[test]
fn any_section_but_the_recipe_may_be_missing() {
    let without =
        |name: &str| read_with(|sections| sections.retain(|section| section.name != name));
    for name in [
        "habits",
        "segmenter",
        "tagger",
        "precedents",
        "engine",
        "labeller",
        "voter",
    ] {
        let model = without(name).unwrap();
        assert!(
            proposal(&model).sentence.is_complete_tree() && model.to_bytes() != *BYTES,
            "{name}"
        );
    }
    assert!(matches!(without("recipe"), Err(ModelError::Damaged)));
}

#[test]
fn a_model_uses_and_keeps_only_the_templates_that_it_lists() {
    let whole = proposal(&read_with(|_| {}).unwrap());
    for name in ["tagger", "engine", "labeller"] {
        let model = read_with(|sections| section(sections, name).templates.truncate(3)).unwrap();
        let fewer = proposal(&model);
        assert!(
            fewer.readings != whole.readings || fewer.analyses != whole.analyses,
            "{name}"
        );
        let again = Model::read(&model.to_bytes()[..]).unwrap();
        assert_eq!(proposal(&again).readings, fewer.readings, "{name}");
    }
}

#[test]
fn a_template_from_a_later_release_is_refused() {
    let read = read_with(|sections| section(sections, "labeller").templates.push(499));
    assert!(matches!(read, Err(ModelError::Newer(what)) if what.contains("499")));
}
