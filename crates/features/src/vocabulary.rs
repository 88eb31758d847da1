//! The attributes and atoms of one grammar.

use std::sync::Arc;

use crate::{Callback, Names, Piece, Routes, Search, Sequences, index_type};

index_type! {
    /// The name on an arc.
    pub struct Attribute
}

index_type! {
    /// A constant.
    pub struct Atom
}

/// Names that no grammar can spell start with this character.
const INTERNAL: char = '\0';

impl Attribute {
    /// The semantic form of an f-structure.
    pub const PRED: Self = Self(0);
    /// The name of a semantic form.
    pub const FN: Self = Self(1);
    /// The arguments of a semantic form, as they are written out.
    pub const FRAME: Self = Self(2);
    /// The step from a set to its members, in the paths of slots.
    pub const MEMBER: Self = Self(3);
    /// The type of an NLTK structure.
    pub const TYPE: Self = Self(4);
    /// The slash of an NLTK structure.
    pub const SLASH: Self = Self(5);
    /// The first of two values that are appended.
    pub(crate) const FIRST: Self = Self(6);
    /// The second.
    pub(crate) const SECOND: Self = Self(7);
    /// In a reading, the atoms of which a value is any.
    pub const ANY_OF: Self = Self(8);
    /// In a reading, the atoms of which a value is none.
    pub const NONE_OF: Self = Self(9);
    /// The attributes that a narrow node hides.
    pub(crate) const REST: Self = Self(10);
    /// In the paths of slots, the step from a set to its members one by one.
    pub(crate) const EACH: Self = Self(11);
    /// In the paths of slots, the step from a root to what tasks and claims hold on to.
    pub(crate) const HELD: Self = Self(12);
}

impl Atom {
    /// NLTK's `False`.
    pub const FALSE: Self = Self(0);
    /// NLTK's `True`.
    pub const TRUE: Self = Self(1);
    /// NLTK's `None`.
    pub const NONE: Self = Self(4);

    /// The same for atoms that unify. As in Python, 0 is `False` and 1 is `True`.
    #[inline]
    pub(crate) fn class(self) -> u32 {
        if self.0 < 4 { self.0 & 1 } else { self.0 }
    }
}

/// What an atom stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant<'a> {
    /// A symbol or a string.
    Text(&'a str),
    /// An integer, in decimal.
    Integer(&'a str),
    /// A truth value.
    Boolean(bool),
    /// NLTK's `None`.
    None,
}

impl std::fmt::Display for Constant<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.as_str())
    }
}

impl<'a> Constant<'a> {
    /// The constant as NLTK would spell it, with no quotes.
    pub fn as_str(self) -> &'a str {
        match self {
            Self::Text(text) | Self::Integer(text) => text,
            Self::Boolean(true) => "True",
            Self::Boolean(false) => "False",
            Self::None => "None",
        }
    }
}

/// How an attribute behaves.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    /// For a governable function: the attribute that a semantic form has when it governs that function.
    pub licence: Option<Attribute>,
    /// A semantic form further up can govern it, as in `(^ OBL OBJ)`. The licence is then on the f-structure itself.
    pub governed_from_above: bool,
    /// It stays on a set, and does not pass to the members.
    pub nondistributive: bool,
    /// No test can depend on it, so the cut drops it without leaving a mark.
    pub inert: bool,
    /// A defining equation picks among its owners, so each member of a set that passes it on counts.
    pub owners_count: bool,
    /// Tests are sure to need it, so its slots start live. This only saves misses.
    pub eager: bool,
}

/// The attributes and atoms of one grammar, and the parts of the theory that it uses.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    attributes: Names,
    traits: Vec<Traits>,
    atoms: Names,
    formulas: Sequences<Piece>,
    /// For each formula, what the variables in its holes were first called.
    hole_names: Vec<Vec<Atom>>,
    /// The functions that the grammar calls.
    pub callbacks: Vec<Callback>,
    /// Whether functions read the text of atoms, so that one unknown word cannot stand in for another.
    pub computes: bool,
    /// Whether values are trees, in which being the same node means nothing.
    pub copies: bool,
    /// Whether values can hold terms.
    pub has_terms: bool,
    /// The regular paths of the grammar.
    pub searches: Vec<Search>,
    /// What the heap must know of them, if there are any.
    pub routes: Option<Arc<Routes>>,
    /// Whether anything picks out the members of a set one by one.
    pub enumerates: bool,
    /// The attributes that a restriction shares, unless it names them.
    pub restrictable: Vec<Attribute>,
    /// The paths from a semantic form to the arguments that may be forms themselves, and the empty path.
    pub governors: Vec<Vec<Attribute>>,
    /// Whether values can carry claims, and f-structures must be coherent.
    pub constrains: bool,
    /// Whether a set can have features, which pass to its members.
    pub distributes: bool,
}

impl Vocabulary {
    /// A vocabulary with only the attributes and atoms that have constants here.
    pub fn initial() -> Self {
        let mut new = Self { governors: vec![Vec::new()], ..Self::default() };
        for name in [
            "PRED", "FN", "\0frame", "\0member", "\0type", "\0slash", "\0first", "\0second", "\0or", "\0not", "\0rest",
            "\0each", "\0held",
        ] {
            new.attribute(name);
        }
        new.traits_mut(Attribute::FRAME).inert = true;
        new.traits_mut(Attribute::MEMBER).nondistributive = true;
        for name in ["\0False", "\0True", "\x000", "\x001", "\0None"] {
            new.atoms.intern(name);
        }
        new
    }
    /// The attribute called `name`, which is added if it is new.
    pub fn attribute(&mut self, name: &str) -> Attribute {
        let id = Attribute(self.attributes.intern(name));
        self.traits.resize(self.attributes.count(), Traits::default());
        id
    }

    /// An attribute that no grammar can spell, and that is never written out.
    pub fn hidden_attribute(&mut self, name: &str) -> Attribute {
        self.attribute(&format!("{INTERNAL}{name}"))
    }

    /// The attribute for one place in a list. Places must first be asked for in order, so that they sort in order.
    pub fn place_in_list(&mut self, place: usize) -> Attribute {
        self.hidden_attribute(&place.to_string())
    }

    /// The attribute called `name`, if there is one.
    pub fn find_attribute(&self, name: &str) -> Option<Attribute> {
        self.attributes.get(name).map(Attribute)
    }

    /// The name of an attribute, unless it is hidden.
    pub fn attribute_name(&self, attribute: Attribute) -> Option<&str> {
        Some(self.attributes.name(attribute.0)).filter(|name| !name.starts_with(INTERNAL))
    }

    pub(crate) fn attribute_count(&self) -> usize {
        self.traits.len()
    }

    /// The number of a formula whose holes are for variables with these names.
    pub fn formula(&mut self, pieces: &[Piece], names: Vec<Atom>) -> u32 {
        let (number, new) = self.formulas.intern(pieces);
        self.hole_names.extend(new.then_some(names));
        number
    }

    pub(crate) fn formula_at(&self, number: u32) -> (&[Piece], &[Atom]) {
        (self.formulas.get(number), &self.hole_names[number as usize])
    }

    /// Every attribute.
    pub fn attributes(&self) -> impl Iterator<Item = Attribute> + use<> {
        (0..self.traits.len()).map(Attribute::at)
    }

    /// How an attribute behaves.
    #[inline]
    pub fn traits(&self, attribute: Attribute) -> &Traits {
        const PLAIN: Traits = Traits {
            licence: None,
            governed_from_above: false,
            nondistributive: false,
            inert: false,
            owners_count: false,
            eager: false,
        };
        self.traits.get(attribute.index()).unwrap_or(&PLAIN)
    }

    /// Lets a reader say how an attribute behaves.
    pub fn traits_mut(&mut self, attribute: Attribute) -> &mut Traits {
        &mut self.traits[attribute.index()]
    }

    /// The atom for a symbol or a string.
    pub fn atom(&mut self, text: &str) -> Atom {
        Atom(self.atoms.intern(text))
    }

    /// The atom for an integer, given in decimal with no leading zero.
    pub fn integer(&mut self, digits: &str) -> Atom {
        Atom(self.atoms.intern(&format!("{INTERNAL}{digits}")))
    }

    /// The text of every symbol and string.
    pub fn symbols(&self) -> impl Iterator<Item = &str> {
        self.atoms.iter().filter(|name| !name.starts_with(INTERNAL))
    }

    /// The atom for a symbol, if the grammar mentions it.
    pub fn find_atom(&self, text: &str) -> Option<Atom> {
        if text.starts_with(INTERNAL) { None } else { self.atoms.get(text).map(Atom) }
    }

    /// How many atoms there are. Higher numbers are free for the words of a sentence.
    pub fn atom_count(&self) -> usize {
        self.atoms.count()
    }

    /// What an atom of this vocabulary stands for.
    pub fn constant(&self, atom: Atom) -> Constant<'_> {
        let name = self.atoms.name(atom.0);
        match (atom, name.strip_prefix(INTERNAL)) {
            (Atom::FALSE | Atom::TRUE, _) => Constant::Boolean(atom == Atom::TRUE),
            (Atom::NONE, _) => Constant::None,
            (_, Some(digits)) => Constant::Integer(digits),
            (_, None) => Constant::Text(name),
        }
    }
}
