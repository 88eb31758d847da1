//! Lexicons as tables, the way spreadsheets save them.

use std::borrow::Cow;
use std::path::Path;

use crate::report::{Fault, Report};
use crate::source::{Source, Span};

const NO_CATEGORY: &str = "the grammar has no category";

/// One entry. The cells that it lacks are empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row<'a> {
    pub word: Cow<'a, str>,
    pub category: &'a str,
    pub stem: &'a str,
    pub inflection: &'a str,
    pub cost: &'a str,
    /// What its `template` and `features` columns say.
    pub descriptions: Vec<&'a str>,
    /// What any other column says, with its heading, which names an attribute.
    pub values: Vec<(&'a str, &'a str)>,
    /// Its first line.
    pub line: Span,
    pub text: &'a str,
}

impl Row<'_> {
    /// Where a cell is.
    pub fn span(&self, cell: &str) -> Span {
        let at = self.text.rfind(cell).filter(|_| !cell.is_empty()).map(|at| self.line.start + at as u32);
        at.map_or(self.line, |start| Span { start, end: start + cell.len() as u32, ..self.line })
    }

    /// Its cost, which may have a decimal comma.
    pub fn cost(&self) -> Result<Option<boscage_features::Cost>, Fault> {
        let cost = || self.cost.replace(',', ".").replace('−', "-").parse().ok().and_then(boscage_features::Cost::new);
        let fault = || Fault::new(self.span(self.cost), "a cost must be a finite number, at most 1e15 in size");
        (!self.cost.is_empty()).then(|| cost().ok_or_else(fault)).transpose()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Column {
    Word,
    Category,
    Stem,
    Inflection,
    Cost,
    Description,
    Ignored,
    Attribute,
}

fn column(heading: &str) -> Column {
    match heading.trim().to_lowercase().as_str() {
        "word" => Column::Word,
        "category" => Column::Category,
        "stem" | "lemma" => Column::Stem,
        "inflection" => Column::Inflection,
        "cost" => Column::Cost,
        "template" | "features" => Column::Description,
        "count" | "note" | "notes" | "comment" | "comments" | "remark" | "remarks" => Column::Ignored,
        _ => Column::Attribute,
    }
}

/// Whether a file is a table, by its name.
pub(crate) fn is_table(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| ["tsv", "csv", "tab"].iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

/// Whether a spreadsheet would take a cell for a formula, or would if its leading `'` were gone.
fn needs_guard(cell: &str) -> bool {
    cell.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// A cell as a table with tabs must have it, so that it stays text in a spreadsheet and reads back as it is.
pub fn write_cell(cell: &str) -> String {
    let guarded = if needs_guard(cell) { format!("'{cell}") } else { cell.to_owned() };
    if guarded.contains(['"', '\t', '\n', '\r']) { format!("\"{}\"", guarded.replace('"', "\"\"")) } else { guarded }
}

fn unguard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell)
}

fn records(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

/// The delimiter, and the header with the number of its record, if one of the first few is a header.
fn layout(text: &str) -> (u8, Option<(usize, csv::StringRecord)>) {
    let is_header = |record: &csv::StringRecord| {
        [Column::Word, Column::Category].iter().all(|wanted| record.iter().any(|cell| column(cell) == *wanted))
    };
    let header = |delimiter| {
        records(text, delimiter)
            .into_records()
            .take(20)
            .map_while(Result::ok)
            .enumerate()
            .find(|(_, record)| is_header(record))
    };
    let lines_with = |delimiter: &&u8| text.lines().take(20).filter(|line| line.as_bytes().contains(delimiter)).count();
    let found = b"\t,;|".iter().find_map(|&delimiter| Some((delimiter, Some(header(delimiter)?))));
    found.unwrap_or_else(|| (b",;\t".iter().max_by_key(lines_with).copied().unwrap_or(b'\t'), None))
}

/// Gives each row to `add`, and reports the faults. With no header, the columns are word, category and features.
/// A row that starts with `# ` is a comment.
pub(crate) fn read(
    source: &Source,
    report: &mut Report,
    mut add: impl FnMut(&Row<'_>, &mut Report) -> Result<(), Fault>,
) {
    let ((delimiter, header), has_broken_rules) = (layout(&source.text), report.has_errors_outside_tables());
    let (skipped, headings) =
        header.map_or_else(|| (0, vec!["word", "category", "features"].into()), |(at, record)| (at + 1, record));
    let columns: Vec<_> = headings.iter().map(column).collect();
    let respelt =
        |heading| if column(heading) == Column::Attribute { attribute(heading.trim(), report) } else { heading };
    let (headings, mut is_empty): (csv::StringRecord, _) = (headings.iter().map(respelt).collect(), true);
    let (mut reader, mut record) = (records(&source.text, delimiter), csv::StringRecord::new());
    for number in 0.. {
        if !reader.read_record(&mut record).unwrap_or(false) || report.is_full() {
            break;
        } else if number < skipped
            || record.iter().all(|cell| cell.trim().is_empty())
            || record.get(0).is_some_and(|cell| cell.starts_with("# "))
        {
            continue;
        }
        let rest =
            source.text[record.position().map_or(0, |position| position.byte() as usize)..].trim_start_matches('\n');
        let (start, text) = (source.text.len() - rest.len(), rest.lines().next().unwrap_or(""));
        let mut row = Row { line: source.span(start, start + text.len()), text, ..Row::default() };
        let added = fill(&mut row, &record, &headings, &columns).and_then(|()| add(&row, report));
        // A rule that could not be read may have had the category.
        report.check(added.or_else(|fault| {
            if has_broken_rules && fault.message.starts_with(NO_CATEGORY) { Ok(()) } else { Err(fault) }
        }));
        is_empty = false;
    }
    if is_empty {
        report.warn(Fault::new(source.span(0, 0), "this table has no words"));
    }
}

/// The attribute that a heading names. That is the grammar's own, if it writes one that differs only in case.
fn attribute<'a>(heading: &'a str, report: &'a Report) -> &'a str {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    let befores = report.grammar_texts().flat_map(|text| text.split_inclusive([')', '=']));
    let names = befores.filter_map(|before| before.strip_suffix([')', '='])?.rsplit(|c| !is_letter(c)).next());
    let alike: Vec<_> = names.filter(|name| name.eq_ignore_ascii_case(heading)).collect();
    alike.first().filter(|_| !alike.contains(&heading)).unwrap_or(&heading)
}

fn fill<'a>(
    row: &mut Row<'a>,
    record: &'a csv::StringRecord,
    headings: &'a csv::StringRecord,
    columns: &[Column],
) -> Result<(), Fault> {
    for (at, cell) in record.iter().map(|cell| unguard(cell.trim())).enumerate().filter(|(_, cell)| !cell.is_empty()) {
        match (columns.get(at), headings.get(at).unwrap_or("").trim()) {
            (Some(Column::Word), _) if cell.contains('\n') => {
                return Err(Fault::new(row.line, "this quote is never closed")
                    .help("a word that is a quote is written `\"\"\"\"`"));
            }
            (Some(Column::Word), _) => row.word = cell.into(),
            (Some(Column::Category), _) => row.category = cell,
            (Some(Column::Stem), _) => row.stem = cell,
            (Some(Column::Inflection), _) => row.inflection = cell,
            (Some(Column::Cost), _) => row.cost = cell,
            (Some(Column::Description), _) => row.descriptions.push(cell),
            (Some(Column::Ignored), _) => {}
            (_, "") => return Err(Fault::new(row.span(cell), "this cell is in a column with no heading")),
            (_, heading) => row.values.push((heading, cell)),
        }
    }
    if row.word.is_empty() || row.category.is_empty() {
        let fault =
            Fault::new(row.line, format!("this row has no {}", if row.word.is_empty() { "word" } else { "category" }));
        return Err(
            fault.help("a table has a header with `word` and `category`, or else has those as its first two columns")
        );
    }
    Ok(())
}

/// The category that a row names. A row cannot bring a new one, since no rule would use it.
pub(crate) fn category(row: &Row<'_>, grammar: &boscage_grammar::Grammar) -> Result<boscage_grammar::Symbol, Fault> {
    let fault = || Fault::new(row.span(row.category), format!("{NO_CATEGORY} `{}`", row.category));
    grammar.category(row.category).ok_or_else(|| fault().suggest(row.category, grammar.categories()))
}

/// Refuses the columns that only `.lfg` has.
pub(crate) fn refuse_lfg_columns(row: &Row<'_>) -> Result<(), Fault> {
    let used = [row.inflection, row.stem].into_iter().find(|cell| !cell.is_empty());
    used.map_or(Ok(()), |cell| Err(Fault::new(row.span(cell), "only an `.lfg` grammar has stems and inflection")))
}
