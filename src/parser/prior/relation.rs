//! The universal relations, as the rules name them.

/// In the order of `ud::RELATIONS`. Those that no rule expects are left out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Relation {
    Acl,
    Advcl,
    Advmod,
    Amod,
    Appos,
    Aux,
    Case,
    Cc,
    Ccomp,
    Clf,
    Compound,
    Conj,
    Cop,
    Csubj,
    #[default]
    Dep,
    Det,
    Discourse,
    Expl = 18,
    Fixed,
    Flat,
    Iobj = 22,
    Mark = 24,
    Nmod,
    Nsubj,
    Nummod,
    Obj,
    Obl,
    Parataxis = 31,
    Punct,
    Root = 34,
    Vocative,
    Xcomp,
}

impl Relation {
    /// How much the logarithm of the arc's length counts against it.
    pub(super) fn distance_weight(self) -> f32 {
        use Relation::*;
        match self {
            // These often span a whole clause.
            Punct | Conj | Advcl | Ccomp => 0.5,
            // These stay in their clause, but anywhere in it.
            Nsubj | Obl | Mark | Cc => 0.7,
            // These stay close to their noun.
            Amod | Det | Nummod | Case | Compound | Nmod | Acl => 1.5,
            _ => 1.0,
        }
    }
}
