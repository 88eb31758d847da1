//! Sessions. Each is a value that never changes: a push gives a branch.

use pyo3::prelude::*;

use crate::fault::released;
use crate::parse::Parse;

#[pyclass(frozen, module = "boscage._native")]
pub struct Session(pub boscage::Session);

#[pymethods]
impl Session {
    fn push(&self, word: &str) -> Self {
        let mut branch = self.0.clone();
        branch.push(word);
        Self(branch)
    }

    fn push_char(&self, character: char) -> Self {
        let mut branch = self.0.clone();
        branch.push_char(character);
        Self(branch)
    }

    fn pop(&self) -> (Self, Option<String>) {
        let mut branch = self.0.clone();
        let last = branch.pop();
        (Self(branch), last)
    }

    fn text(&self) -> String {
        self.0.text()
    }

    fn is_sentence(&self, py: Python<'_>) -> PyResult<bool> {
        released(py, || Ok(self.0.is_sentence()?))
    }

    fn is_dead(&self, py: Python<'_>) -> PyResult<bool> {
        released(py, || Ok(self.0.is_dead()?))
    }

    fn next_words(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        released(py, || Ok(self.0.next_words()?))
    }

    fn next_categories(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        released(py, || Ok(self.0.next_categories()?))
    }

    fn parse(&self, py: Python<'_>) -> PyResult<Parse> {
        released(py, || Ok(Parse(self.0.parse()?)))
    }
}
