//! The time from a key to its frame while a retraining runs, in a small file and in one of a million words.
//! Criterion reports means, and an annotator feels the slowest keys, so this prints percentiles itself.

mod common;

use std::time::{Duration, Instant};

use espalier::internals::{self, Session};

const SENTENCES: usize = 100;
const WORDS: usize = 40;

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

fn report(name: &str, mut times: Vec<Duration>) {
    times.sort();
    let at = |share: usize| times[(times.len() * share).div_ceil(100) - 1].as_secs_f64() * 1000.0;
    println!(
        "  {name:12} median {:6.1} ms   99th percentile {:6.1} ms   of {}",
        at(50),
        at(99),
        times.len()
    );
}

/// Starts from running text, beside the treebank, and works through the words and then the tree.
fn measure_from_text(treebank: &str) {
    let texts: Vec<&str> = treebank
        .lines()
        .filter_map(|line| line.strip_prefix("# text = "))
        .collect();
    let paragraphs: String = texts
        .chunks(10)
        .map(|texts| texts.join(" ") + "\n\n")
        .collect();
    let copies = 1_000_000usize.div_ceil(internals::read(treebank.as_bytes()));
    let provisional = internals::provisional(&paragraphs.repeat(copies));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.conllu");
    std::fs::write(&path, provisional.clone() + treebank).unwrap();
    println!(
        "{} words of provisional text",
        internals::read(provisional.as_bytes())
    );
    let start = Instant::now();
    let mut session = Session::open(&path, folder.path(), false).unwrap();
    report("first frame", vec![start.elapsed()]);
    let [
        mut analyses,
        mut typing,
        mut cuts,
        mut corrections,
        mut accepts,
    ] = [const { Vec::new() }; 5];
    session.press("W");
    for _ in 1..SENTENCES {
        if !session.is_learning() {
            session.press("R");
        }
        cuts.push(timed(|| session.press("J")));
        session.press("u");
        for _ in 0..3 {
            session.press("j");
            analyses.push(timed(|| session.press("1")));
        }
        for key in ["w", "n", "o", " ", "p", "l", "\n"] {
            typing.push(timed(|| session.press(key)));
        }
        session.press("W");
        for _ in 0..3 {
            session.press("j");
            corrections.push(timed(|| session.press("1")));
        }
        accepts.push(timed(|| session.press("\n")));
    }
    for (name, times) in [
        ("cut", cuts),
        ("analysis", analyses),
        ("type", typing),
        ("correct", corrections),
        ("accept", accepts),
    ] {
        report(name, times);
    }
    session.discard();
}

fn measure(text: &str, with_encoder: bool) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.conllu");
    std::fs::write(&path, text).unwrap();
    println!("{} words", internals::read(text.as_bytes()));
    let start = Instant::now();
    let mut session = Session::open(&path, folder.path(), with_encoder).unwrap();
    report("first frame", vec![start.elapsed()]);
    // Until a training has ended, the encoder has no say.
    while with_encoder && session.is_learning() {
        std::thread::sleep(Duration::from_millis(100));
    }
    let [mut moves, mut corrections, mut accepts, mut saves] = [const { Vec::new() }; 4];
    for sentence in 1..SENTENCES {
        if !session.is_learning() {
            session.press("R");
        }
        for _ in 0..6 {
            moves.extend((0..4).map(|_| timed(|| session.press("j"))));
            corrections.push(timed(|| session.press("1")));
        }
        // A person takes far longer, which is when the encoder works ahead.
        std::thread::sleep(Duration::from_millis(if with_encoder { 600 } else { 0 }));
        accepts.push(timed(|| session.press("\n")));
        if sentence % 20 == 0 {
            session.press(":w");
            saves.push(timed(|| session.press("\n")));
        }
    }
    for (name, times) in [
        ("move", moves),
        ("correct", corrections),
        ("accept", accepts),
        ("save", saves),
    ] {
        report(name, times);
    }
    session.discard();
}

fn main() {
    let treebank = common::treebank();
    let words: Vec<_> = common::tagged_words(&treebank).collect();
    let line = |(index, word): (usize, &(usize, String))| {
        format!(
            "{}\t{}{}",
            index % WORDS + 1,
            word.1,
            if index % WORDS == WORDS - 1 { "\n" } else { "" }
        )
    };
    let todo: String = words
        .iter()
        .cycle()
        .take(SENTENCES * WORDS)
        .enumerate()
        .map(line)
        .collect();
    if std::env::args().any(|argument| argument == "text") {
        return measure_from_text(&treebank);
    }
    let with_encoder = std::env::args().any(|argument| argument == "encoder");
    measure(&(todo.clone() + &treebank), with_encoder);
    if !with_encoder {
        measure(
            &(todo + &treebank.repeat(1_000_000usize.div_ceil(words.len()))),
            false,
        );
    }
}
