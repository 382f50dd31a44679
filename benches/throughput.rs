//! Words per second at two sizes. Equal figures mean that the cost is linear.

mod common;

use criterion::{
    BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main,
};
use espalier::{Parser, internals};

fn throughput(criterion: &mut Criterion) {
    let treebank = common::treebank();
    let parser = Parser::train(&treebank).unwrap();
    let mut group = criterion.benchmark_group("words");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for copies in [1, 10] {
        let text = treebank.repeat(copies);
        let line = |(id, cells): (usize, String)| {
            format!("{}{id}\t{cells}", if id == 1 { "\n" } else { "" })
        };
        let tagged: String = common::tagged_words(&text).map(line).collect();
        let words = internals::read(text.as_bytes());
        group.throughput(Throughput::Elements(words as u64));
        let tasks: [(&str, &dyn Fn() -> usize); 5] = [
            ("read", &|| internals::read(text.as_bytes())),
            ("check", &|| internals::check(text.as_bytes())),
            ("search", &|| {
                internals::search(text.as_bytes(), "upos=NOUN head.upos=VERB form~s$")
            }),
            ("train", &|| usize::from(Parser::train(&text).is_ok())),
            ("parse", &|| parser.parse(&tagged).unwrap().len()),
        ];
        for (name, task) in tasks {
            group.bench_function(BenchmarkId::new(name, words), |bencher| bencher.iter(task));
        }
    }
}

criterion_group!(benches, throughput);
criterion_main!(benches);
