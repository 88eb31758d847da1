//! Loading a grammar.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

use boscage_notation::{Disk, Files, Notation, decode, nearest};

use crate::{Diagnostic, Error, builtin};
use boscage_features::{Callback, Datum};

/// A loaded grammar. It never changes, is cheap to clone, and can be shared between threads.
#[derive(Clone)]
pub struct Grammar(Arc<Loaded>);

struct Loaded {
    model: boscage_grammar::Grammar,
    warnings: Vec<Diagnostic>,
}

const EXTENSIONS: [(&str, Notation); 5] = [
    ("lfg", Notation::Lfg),
    ("cfg", Notation::Cfg),
    ("pcfg", Notation::Pcfg),
    ("fcfg", Notation::Fcfg),
    ("gra", Notation::Gra),
];

/// The readers recurse on brackets and templates, within their limits. This much stack is enough for that.
const STACK: usize = 64 << 20;

impl Grammar {
    /// Reads a grammar from a file, and from any that it names. The extension tells the notation.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or has faults. The error has them all.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Loader::new().path(path)
    }

    /// Reads a grammar from a string. It cannot name other files.
    ///
    /// # Errors
    ///
    /// If it has faults. The error has them all.
    pub fn from_text(text: &str, notation: Notation) -> Result<Self, Error> {
        Loader::new().text(text, notation)
    }

    /// One of the grammars that come with Boscage, such as `english`.
    ///
    /// # Errors
    ///
    /// If there is none of that name.
    pub fn builtin(name: &str) -> Result<Self, Error> {
        let missing =
            || about_file(Path::new(name), format!("there is no built-in grammar `{name}`"), Some(builtin_help(name)));
        let path = builtin::path(name).ok_or_else(missing)?;
        let bytes = builtin::Embedded.read(&path).map_err(|_| missing())?;
        Loader::new().read(Notation::Lfg, &path, decode(bytes), &builtin::Embedded)
    }

    /// The names of the built-in grammars.
    pub fn builtin_names() -> impl Iterator<Item = &'static str> {
        builtin::NAMES.iter().copied()
    }

    /// What is odd in the grammar, though it loaded.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    pub(crate) fn model(&self) -> &boscage_grammar::Grammar {
        &self.0.model
    }
}

/// Loads grammars that call functions of your own.
///
/// ```
/// use boscage::{Datum, Loader, Notation, Parser};
///
/// let shout = |arguments: &[Datum]| match arguments {
///     [Datum::Atom(word)] => Datum::Atom(word.to_uppercase()),
///     _ => Datum::Undefined,
/// };
/// let text = "(<start> <==> (say %) (((x0 said) <= (shout (x2 value)))))";
/// let grammar = Loader::new().function("shout", shout).text(text, Notation::Gra)?;
/// let reading = Parser::new(&grammar).parse("say hello")?.readings().next().expect("it has a reading")?;
/// assert_eq!(reading.features().get("said").and_then(|said| said.as_str()), Some("HELLO"));
/// # Ok::<(), boscage::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Loader {
    functions: Vec<(String, Callback)>,
}

impl Loader {
    /// A loader that knows the built-in functions only.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets `.gra` grammars call a function. It must be pure: its results are remembered, and it may be called again.
    #[must_use]
    pub fn function(mut self, name: &str, function: impl Fn(&[Datum]) -> Datum + Send + Sync + 'static) -> Self {
        self.functions.push((name.to_owned(), Callback(Arc::new(function))));
        self
    }

    /// Like [`Grammar::from_path`].
    ///
    /// # Errors
    ///
    /// If a file cannot be read or has faults. The error has them all.
    pub fn path(&self, path: impl AsRef<Path>) -> Result<Grammar, Error> {
        let path = path.as_ref();
        let bytes = Disk.read(path).map_err(|error| unreadable(path, &error))?;
        let extension = path.extension().unwrap_or_default();
        let Some(&(_, notation)) = EXTENSIONS.iter().find(|known| extension.eq_ignore_ascii_case(known.0)) else {
            let help =
                format!("its name must end in one of {}", EXTENSIONS.map(|known| format!("`.{}`", known.0)).join(", "));
            return Err(about_file(path, format!("cannot tell the notation of `{}`", path.display()), Some(help)));
        };
        self.read(notation, path, decode(bytes), &Disk)
    }

    /// Like [`Grammar::from_text`].
    ///
    /// # Errors
    ///
    /// If it has faults. The error has them all.
    pub fn text(&self, text: &str, notation: Notation) -> Result<Grammar, Error> {
        self.read(notation, Path::new("<text>"), text.to_owned(), &NoFiles)
    }

    fn read(&self, notation: Notation, path: &Path, text: String, files: &dyn Files) -> Result<Grammar, Error> {
        let loaded = stacker::grow(STACK, || boscage_notation::read(notation, path, text, files, &self.functions));
        let diagnostics = loaded.diagnostics.into_iter().map(Diagnostic).collect();
        match loaded.grammar {
            Some(model) => Ok(Grammar(Arc::new(Loaded { model, warnings: diagnostics }))),
            None => Err(Error::grammar(diagnostics)),
        }
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("files", &self.model().files).finish_non_exhaustive()
    }
}

fn about_file(path: &Path, message: String, help: Option<String>) -> Error {
    Error::grammar(vec![Diagnostic(boscage_notation::Diagnostic::about_file(
        path.display().to_string(),
        message,
        help,
    ))])
}

fn unreadable(path: &Path, error: &io::Error) -> Error {
    let name = path.display().to_string();
    if error.kind() != io::ErrorKind::NotFound {
        return about_file(path, format!("cannot read `{name}`: {error}"), None);
    }
    about_file(path, format!("there is no file `{name}`"), path.extension().is_none().then(|| builtin_help(&name)))
}

fn builtin_help(name: &str) -> String {
    match nearest(name, Grammar::builtin_names()) {
        Some(near) => format!("did you mean the built-in grammar `{near}`?"),
        None => format!("the built-in grammars are: {}", builtin::NAMES.join(", ")),
    }
}

struct NoFiles;

impl Files for NoFiles {
    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::Error::other("a grammar that is given as text cannot name other files"))
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}
