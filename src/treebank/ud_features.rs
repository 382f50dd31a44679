//! The features of Universal Dependencies, and the abbreviations that the Leipzig Glossing Rules have for them.

use super::feats;

const NOMINAL: &str = "NOUN PROPN PRON DET ADJ NUM";
const VERBAL: &str = "VERB AUX";
const INFLECTED: &str = "NOUN PROPN PRON DET ADJ NUM VERB AUX";

/// Each feature's name, the tags that usually have it, and its values with the commonest first.
#[rustfmt::skip]
const FEATURES: [(&str, &str, &str); 26] = [
    ("Case", NOMINAL, "Nom Acc Gen Dat Abl Loc Ins Voc Erg Abs Par Ess Tra Com Abe Ine Ill Ela Ade All Add Sub Sup Del Lat Per Tem Ter Cau Ben Dis Cmp Equ Spl Sbl Sbe Cns"),
    ("Number", INFLECTED, "Sing Plur Dual Tri Pauc Grpa Grpl Inv Count Ptan Coll"),
    ("Gender", INFLECTED, "Masc Fem Neut Com"),
    ("Person", "PRON DET VERB AUX", "1 2 3 4 0"),
    ("Tense", VERBAL, "Pres Past Fut Imp Pqp"),
    ("Mood", VERBAL, "Ind Imp Sub Cnd Pot Jus Opt Des Nec Irr Qot Prp Adm Int"),
    ("VerbForm", "VERB AUX ADJ", "Fin Inf Part Conv Ger Gdv Sup Vnoun"),
    ("Aspect", VERBAL, "Perf Imp Prog Hab Iter Prosp"),
    ("Voice", VERBAL, "Act Pass Mid Cau Rcp Antip Dir Inv Lfoc Bfoc"),
    ("Definite", "DET NOUN ADJ", "Def Ind Spec Cons Com"),
    ("PronType", "PRON DET ADV", "Prs Art Dem Rel Int Ind Neg Tot Rcp Emp Exc"),
    ("Degree", "ADJ ADV", "Pos Cmp Sup Abs Equ Dim Aug"),
    ("NumType", "NUM ADJ ADV", "Card Ord Mult Frac Sets Dist Range"),
    ("Polarity", "PART VERB AUX ADV INTJ", "Neg Pos"),
    ("Poss", "PRON DET ADJ", "Yes"),
    ("Reflex", "PRON DET", "Yes"),
    ("Animacy", NOMINAL, "Anim Inan Hum Nhum"),
    ("Evident", VERBAL, "Fh Nfh"),
    ("Polite", "PRON VERB AUX", "Infm Form Elev Humb"),
    ("Clusivity", "PRON VERB AUX", "In Ex"),
    ("Deixis", "PRON DET ADV", "Prox Med Remt Nvis Abv Even Bel"),
    ("NumForm", "NUM", "Word Digit Roman Combi"),
    ("AdpType", "ADP", "Prep Post Circ"),
    ("Abbr", "", "Yes"),
    ("Foreign", "X", "Yes"),
    ("Typo", "", "Yes"),
];

/// Those that are not also the name of the value, as `DAT` is.
#[rustfmt::skip]
pub const LEIPZIG: [(&str, &str); 35] = [
    ("sg", "Number=Sing"), ("pl", "Number=Plur"), ("du", "Number=Dual"),
    ("m", "Gender=Masc"), ("f", "Gender=Fem"), ("n", "Gender=Neut"),
    ("prs", "Tense=Pres"), ("pst", "Tense=Past"), ("pfv", "Aspect=Perf"), ("prf", "Aspect=Perf"), ("ipfv", "Aspect=Imp"),
    ("sbjv", "Mood=Sub"), ("cond", "Mood=Cnd"), ("quot", "Mood=Qot"), ("purp", "Mood=Prp"), ("q", "Mood=Int"),
    ("ptcp", "VerbForm=Part"), ("cvb", "VerbForm=Conv"), ("nmlz", "VerbForm=Vnoun"),
    ("caus", "Voice=Cau"), ("recp", "Voice=Rcp"), ("recp", "PronType=Rcp"),
    ("indf", "Definite=Ind"), ("poss", "Poss=Yes"), ("refl", "Reflex=Yes"),
    ("incl", "Clusivity=In"), ("excl", "Clusivity=Ex"), ("dist", "Deixis=Remt"), ("distr", "NumType=Dist"),
    ("instr", "Case=Ins"), ("comp", "Degree=Cmp"), ("superl", "Degree=Sup"), ("dur", "Aspect=Prog"),
    ("subj", "Mood=Sub"), ("indef", "Definite=Ind"),
];

/// Every `Name=Value`.
pub fn items() -> impl Iterator<Item = String> {
    FEATURES.iter().flat_map(|(name, _, values)| {
        values
            .split(' ')
            .map(move |value| format!("{name}={value}"))
    })
}

pub fn is_name(name: &str) -> bool {
    FEATURES.iter().any(|(own, ..)| *own == name)
}

/// Whether words with this tag usually have this feature.
pub fn suits(item: &str, tag: &str) -> bool {
    FEATURES.iter().any(|(name, tags, _)| {
        *name == feats::name(item) && tags.split(' ').any(|usual| usual == tag)
    })
}

/// As little of a feature as says which it is: `Dat` for `Case=Dat`, `Poss` for `Poss=Yes`, and `Sing[psor]`.
pub fn short(item: &str) -> String {
    match item.split_once('=') {
        None => item.into(),
        Some((name, "Yes")) => name.into(),
        Some((name, value)) => format!(
            "{value}{}",
            name.find('[').map_or("", |layer| &name[layer..])
        ),
    }
}

/// The place of a universal feature in `items`.
pub fn commonness(item: &str) -> Option<usize> {
    static PLACES: std::sync::LazyLock<rustc_hash::FxHashMap<String, usize>> =
        std::sync::LazyLock::new(|| items().zip(0..).collect());
    PLACES.get(item).copied()
}
