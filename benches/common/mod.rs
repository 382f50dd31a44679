//! The text that the benchmarks run on.

/// The file named by `$ESPALIER_TREEBANK`, which holds complete trees; or else the built-in sample, parsed.
pub fn treebank() -> String {
    match std::env::var_os("ESPALIER_TREEBANK") {
        Some(path) => std::fs::read_to_string(path).expect("ESPALIER_TREEBANK names a UTF-8 file"),
        None => {
            let sample = include_str!("../../sample-data/english.conllu");
            espalier::Parser::train(sample)
                .and_then(|parser| parser.parse(sample))
                .expect("the sample parses")
        }
    }
}

/// The id of each word, and the rest of its line with the arc left out.
pub fn tagged_words(text: &str) -> impl Iterator<Item = (usize, String)> {
    text.lines().filter_map(|line| {
        let cells: Vec<&str> = line.split('\t').collect();
        Some((
            cells[0].parse().ok()?,
            cells.get(1..6)?.join("\t") + "\t_\t_\t_\t_\n",
        ))
    })
}
