//! The editor's state, and the one path by which anything in it is changed.

use std::sync::Arc;

use anyhow::{Result, bail};

use super::comparison::Comparison;
use super::continuation::Continuation;
use super::draft::{Draft, Pass};
use super::drafting::Drafter;
use super::history::{Change, History, Spot, Step};
use super::job::Material;
use super::learner::Learner;
use super::options::Options;
use super::place::{Place, State};
use super::record::Record;
use super::rival::Rival;
use super::search::Searcher;
use super::{pins, recutting};
use crate::query::Prohibition;
use crate::score::lexicon::Usage;
use crate::store::{Access, Corpus, Entry, LearnFrom, Order, Shape, Splice};
use crate::treebank::{ColumnSet, Inventory, MAX_LEARNED_WORDS, Remarks, Scheme, Sentence};

/// The scheme of a treebank is judged from about this many sentences.
const SAMPLE_SENTENCES: usize = 1500;

fn login_name() -> String {
    let name = std::env::var("USER").or_else(|_| std::env::var("USERNAME"));
    name.unwrap_or("unknown".into())
}

pub struct Editor {
    pub corpus: Corpus,
    pub scheme: Scheme,
    pub order: Order,
    pub record: Record,
    pub(super) cursor: Place,
    pub(super) inventory: Inventory,
    /// Of the finished sentences in a sample, and of those accepted since.
    pub(super) usage: Usage,
    pub(super) prohibitions: Vec<Prohibition>,
    pub(super) learner: Option<Learner>,
    pub(super) comparison: Option<Comparison>,
    pub(super) annotator: String,
    pub(super) notices: Vec<String>,
    /// The identities of the sentences that were passed over, the earliest first.
    pub(super) skipped: Vec<u64>,
    /// Whether a sentence with proposed words opens in the pass over them.
    pub starts_with_words: bool,
    draft: Arc<Draft>,
    history: History,
    /// The text that has been cut again since the last step, and is undone with it.
    recuts: Vec<Change>,
    learn_from: LearnFrom,
}

impl Editor {
    pub fn new(corpus: Corpus, options: Options) -> Self {
        let Options {
            settings,
            start,
            extra,
            compare,
            ignored,
            cache,
            waker,
        } = options;
        let stride = corpus.len().div_ceil(SAMPLE_SENTENCES).max(1);
        let sample: Vec<Sentence> = (0..corpus.len())
            .step_by(stride)
            .filter_map(|index| corpus.read(index).ok())
            .collect();
        let mut inventory = Inventory::default();
        let mut usage = Usage::default();
        for sentence in &sample {
            inventory.add(sentence);
            if sentence.is_annotated() {
                usage.add(sentence);
            }
        }
        let mut editor = Self {
            scheme: settings.scheme(inventory.scheme()),
            order: settings.next,
            record: Record::default(),
            cursor: Place {
                sentence: 0,
                word: 1,
            },
            draft: Arc::default(),
            inventory,
            usage,
            prohibitions: settings.prohibitions(),
            history: History::default(),
            starts_with_words: false,
            recuts: Vec::new(),
            learner: None,
            comparison: compare.map(|other| Comparison::new(&corpus, other, ignored)),
            annotator: settings.annotator.clone().unwrap_or_else(login_name),
            learn_from: settings.learn_from,
            notices: Vec::new(),
            skipped: Vec::new(),
            corpus,
        };
        if let Some(comparison) = &mut editor.comparison {
            editor.notices = comparison.recall_decisions(&editor.corpus);
        }
        if let Some(mut start) = start {
            start.keep_to(&editor.scheme);
            sample
                .iter()
                .filter(|sentence| !sentence.is_annotated())
                .for_each(|sentence| start.observe(sentence));
            let mut learner = Learner::new(
                start,
                extra,
                settings.retrain_every.unwrap_or(20),
                cache,
                waker,
            );
            learner.warm_up(editor.material(), editor.count(State::Todo) > 0);
            editor.learner = Some(learner);
        }
        // Work goes on at the first sentence that is not checked.
        let first = (0..editor.corpus.len())
            .find(|&index| !editor.is_read_only() && editor.needs_work(index));
        editor.arrive_at(first.unwrap_or(0));
        editor
    }

    pub fn cursor(&self) -> Place {
        self.cursor
    }

    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    /// `None` only if there are no sentences at all.
    pub fn entry(&self) -> Option<&Entry> {
        self.corpus.get(self.cursor.sentence)
    }

    /// How many sentences are in each of these states. It reads them all, so ask once.
    pub fn counts<const N: usize>(&self, states: [State; N]) -> [usize; N] {
        let mut counts = [0; N];
        for state in self.corpus.entries().map(State::of) {
            for (count, wanted) in counts.iter_mut().zip(states) {
                *count += usize::from(state == wanted);
            }
        }
        counts
    }

    pub fn count(&self, state: State) -> usize {
        self.counts([state])[0]
    }

    pub fn is_read_only(&self) -> bool {
        self.corpus.file_of(self.cursor.sentence).access == Access::ReadOnly
    }

    pub fn has_parser(&self) -> bool {
        self.learner.is_some()
    }

    pub fn is_learning(&self) -> bool {
        self.learner.as_ref().is_some_and(Learner::is_busy)
    }

    /// What has happened that the user should know, oldest first.
    pub fn take_notices(&mut self) -> Vec<String> {
        let of_files = self
            .corpus
            .files
            .iter_mut()
            .flat_map(|file| std::mem::take(&mut file.notices));
        of_files.chain(std::mem::take(&mut self.notices)).collect()
    }

    pub(super) fn tell(&mut self, remarks: Remarks) {
        self.notices.extend(remarks.messages());
    }

    pub fn require_editable(&self) -> Result<&Entry> {
        match self.entry() {
            _ if self.is_read_only() => bail!("this file is open read-only"),
            Some(entry) => Ok(entry),
            None => bail!("this file has no sentences"),
        }
    }

    /// The current sentence as the file has it, to be changed and committed.
    pub fn editable(&self) -> Result<Sentence> {
        self.require_editable()?;
        match self.draft.broken {
            Some(_) => bail!("this sentence can't be read; i edits the line under the cursor"),
            None => Ok(self.draft.stored.clone()),
        }
    }

    pub fn searcher(&self) -> Searcher<'_> {
        Searcher {
            corpus: &self.corpus,
        }
    }

    pub(super) fn drafter(&self) -> Drafter<'_> {
        Drafter {
            dialect: &self.corpus.file_of(self.cursor.sentence).dialect,
            inventory: &self.inventory,
            scheme: &self.scheme,
            prohibitions: &self.prohibitions,
            learner: self.learner.as_ref(),
            previous: &self.draft,
            next: self
                .corpus
                .get(self.cursor.sentence + 1)
                .filter(|_| self.corpus.locate(self.cursor.sentence + 1).1 > 0),
        }
    }

    pub(super) fn needs_work(&self, index: usize) -> bool {
        self.corpus
            .get(index)
            .is_some_and(|entry| State::of(entry) != State::Checked)
    }

    pub fn go_to_word(&mut self, word: usize) {
        self.cursor.word = word.clamp(1, self.draft.stops());
    }

    pub fn go_to_sentence(&mut self, sentence: usize) {
        if sentence == self.cursor.sentence {
            self.open_sentence();
        } else {
            self.arrive_at(sentence);
        }
    }

    /// Provisional text is cut again just before it is shown, and never after.
    fn arrive_at(&mut self, sentence: usize) {
        self.put_cursor(Place { sentence, word: 1 });
        self.retrain_if_due();
        self.recut_ahead();
        self.open_sentence();
    }

    fn open_sentence(&mut self) {
        let is_bare = |sentence: Sentence| sentence.words.iter().any(|word| word.upos.is_empty());
        if self.starts_with_words && self.corpus.read(self.cursor.sentence).is_ok_and(is_bare) {
            self.set_pass(Pass::Words);
        }
        self.redraft(None);
        self.go_to_word(self.draft.opening_word(self.order == Order::Review));
    }

    /// A new draft must follow.
    pub(super) fn set_pass(&mut self, pass: Pass) {
        Arc::make_mut(&mut self.draft).pass = pass;
    }

    /// It waits while there is a step to redo, which needs the text as undo left it.
    fn recut_ahead(&mut self) {
        let is_idle = self.is_read_only() || self.history.can_redo();
        let Some(learner) = self.learner.as_ref().filter(|_| !is_idle) else {
            return;
        };
        let (number, place) = self.corpus.locate(self.cursor.sentence);
        let file = &mut self.corpus.files[number];
        let splices = recutting::splices(file, place, &learner.model().segmenter);
        if !splices.is_empty() {
            file.apply_quietly(&splices);
            self.recuts.push(Change {
                file: number,
                dialect: file.dialect.clone(),
                splices,
            });
            self.comparison
                .iter_mut()
                .for_each(|comparison| comparison.pair(&self.corpus));
        }
    }

    /// One for each word of the current sentence.
    pub(super) fn pins(&self) -> Vec<ColumnSet> {
        self.entry()
            .map(|entry| pins::of(entry, &self.draft.stored))
            .unwrap_or_default()
    }

    /// Puts the cursor as near as there is a sentence. A new draft must follow.
    pub(super) fn put_cursor(&mut self, place: Place) {
        let last = self.corpus.len().saturating_sub(1);
        self.cursor = Place {
            sentence: place.sentence.min(last),
            ..place
        };
    }

    /// Makes the draft of the sentence under the cursor.
    pub(super) fn redraft(&mut self, continuation: Option<Continuation>) {
        let is_first_look = continuation.is_none();
        let entry = self.entry().cloned().unwrap_or_default();
        let mut draft = self.drafter().draft(&entry, continuation);
        draft.rival = self.rival_of(&draft);
        self.draft = Arc::new(draft);
        self.go_to_word(self.cursor.word);
        let Some(learner) = &self.learner else { return };
        let upcoming = self.cursor.sentence..self.corpus.len();
        learner.look_ahead(upcoming.filter_map(|index| self.corpus.read(index).ok()));
        if is_first_look
            && State::of(&entry) == State::Todo
            && self.draft.stored.len() > MAX_LEARNED_WORDS
        {
            self.notices.push(format!(
                "no proposal for more than {MAX_LEARNED_WORDS} words; you can still edit, and S splits the sentence"
            ));
        }
    }

    /// The other side of a conflict, or the other annotator's reading, if it has the same words.
    fn rival_of(&self, draft: &Draft) -> Option<Rival> {
        let (file, place) = self.corpus.locate(self.cursor.sentence);
        match self.entry()?.conflict {
            Some(_) => Rival::in_conflict(&self.corpus.files[file], place, &draft.stored),
            None => self
                .comparison
                .as_ref()?
                .rival(self.cursor.sentence, &draft.shown),
        }
    }

    /// Takes in what the background has finished. The tree on screen never changes.
    pub fn poll(&mut self) {
        let Some(news) = self.learner.as_mut().map(Learner::poll) else {
            return;
        };
        self.notices.extend(news.failure);
        if news.has_ranking && self.draft.lacks_opinion() {
            let mut draft = Draft::clone(&self.draft);
            self.drafter().add_second_opinion(&mut draft);
            self.draft = Arc::new(draft);
        }
        if news.is_first_ranking && self.order != Order::File {
            self.notices.push(
                "the order is ready: Enter or F goes to the sentence that most needs you".into(),
            );
        }
    }

    /// Whether the parser learns from an entry.
    pub(super) fn teaches(&self, entry: &Entry) -> bool {
        entry.shape == Shape::Tree && (self.learn_from == LearnFrom::All || entry.checked.is_some())
    }

    fn material(&self) -> Material {
        let learns_unchecked = self.learn_from == LearnFrom::All;
        Material::of(
            &self.corpus,
            &self.scheme,
            learns_unchecked,
            self.order == Order::Uncertain,
        )
    }

    pub(super) fn start_training(&mut self) {
        let material = self.material();
        if let Some(learner) = &mut self.learner {
            learner.retrain(material);
        }
    }

    pub(super) fn retrain_if_due(&mut self) {
        if self.learner.as_ref().is_some_and(Learner::is_due) {
            self.start_training();
        }
    }

    /// Notes that a tree which the model has learned from is no longer so.
    pub(super) fn outdate_model(&mut self) {
        if let Some(learner) = &mut self.learner {
            learner.is_stale = true;
        }
    }

    fn changes_a_learned_tree(&self, splice: &Splice) -> bool {
        let stays = |old: &Entry| splice.after.iter().any(|new| new.block == old.block);
        let is_unchecked =
            self.learn_from == LearnFrom::Checked && splice.unsaid.len() > splice.said.len();
        is_unchecked
            || splice
                .before
                .iter()
                .any(|old| self.teaches(old) && !stays(old))
    }

    fn apply(&mut self, changes: &[Change]) {
        for change in changes {
            self.corpus.files[change.file].apply(&change.splices);
        }
        let mut splices = changes.iter().flat_map(|change| &change.splices);
        if let Some(comparison) = &mut self.comparison {
            comparison.follow(&self.corpus, splices.clone());
        }
        if splices.any(|splice| self.changes_a_learned_tree(splice)) {
            self.outdate_model();
        }
        self.put_cursor(self.cursor);
    }

    fn spot(&self) -> Spot {
        Spot {
            sentence: self
                .entry()
                .map(|entry| entry.identity.clone())
                .unwrap_or_default(),
            place: self.cursor,
            draft: Some(self.draft.clone()),
        }
    }

    /// Makes a change as one step of undo. Each splice comes with the number of its file. `then` moves the cursor
    /// and makes the new draft.
    pub(super) fn act(&mut self, splices: Vec<(usize, Splice)>, then: impl FnOnce(&mut Self)) {
        let before = self.spot();
        let mut changes: Vec<Change> = Vec::new();
        for (file, splice) in splices {
            Change {
                file,
                dialect: self.corpus.files[file].dialect.clone(),
                splices: vec![splice],
            }
            .add_to(&mut changes);
        }
        self.history.amend(std::mem::take(&mut self.recuts));
        self.history.forget_undone();
        self.apply(&changes);
        then(self);
        self.history.record(Step {
            changes,
            before,
            after: self.spot(),
            overtaken: 0,
        });
    }

    fn replay(&mut self, step: &Step) {
        self.apply(&step.changes);
        let Spot {
            sentence,
            place,
            draft,
        } = &step.after;
        self.put_cursor(Place {
            sentence: self.corpus.find(sentence).unwrap_or(place.sentence),
            ..*place
        });
        let is_current = |draft: &&Arc<Draft>| {
            self.entry()
                .is_some_and(|entry| entry.block == draft.block && entry.conflict.is_none())
        };
        match draft.as_ref().filter(is_current) {
            Some(draft) if self.comparison.is_some() || draft.rival.is_none() => {
                self.draft = draft.clone()
            }
            _ => self.redraft(None),
        }
        if step.overtaken > 0 {
            self.notices.push(format!(
                "sentences that keep what was since changed outside: {}",
                step.overtaken
            ));
        }
    }

    pub fn undo(&mut self) -> Result<()> {
        self.history.amend(std::mem::take(&mut self.recuts));
        let step = self.history.undo(&self.corpus)?;
        self.replay(&step);
        self.retrain_if_due();
        Ok(())
    }

    pub fn redo(&mut self) -> Result<()> {
        let step = self.history.redo(&self.corpus)?;
        self.replay(&step);
        if step.splices().any(|splice| !splice.said.is_empty()) {
            self.outdate_model();
        }
        Ok(())
    }
}
