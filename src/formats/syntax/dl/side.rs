//! The rows of a DL file, or its columns, and their labels.

use std::borrow::Cow;
use std::collections::HashMap;

use super::header::Axis;
use super::words::Words;
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::number::natural;
use crate::formats::words::{counted, quoted};
use crate::graph::{Vertex, normal_form};

#[derive(Default)]
pub struct Side<'t> {
    /// How many the header declares.
    pub declared: Option<usize>,
    /// The highest number that the data has used.
    highest: usize,
    pub labels: Vec<&'t str>,
    /// The header lists all labels.
    is_listed: bool,
    places: HashMap<Cow<'t, str>, Vertex>,
    /// By their labels in capitals, which is how UCINET compares them.
    capitals: HashMap<String, Vertex>,
    /// The first two labels that differ only in case.
    case_twins: Option<[&'t str; 2]>,
}

impl<'t> Side<'t> {
    pub fn new(builder: &Builder<'_>, axis: Axis<'t>) -> Result<Self, Error> {
        let most = builder.limits.vertices;
        if let Some(size) = axis.size.filter(|&size| size > most as u64) {
            return Err(builder.limits.too_many_vertices(builder.place(0), size));
        }
        let mut side = Self { declared: axis.size.map(|size| size as usize), ..Self::default() };
        let Some(list) = axis.labels else { return Ok(side) };
        let mut labels: Vec<&str> = Words::of_data(list).map(|word| word.text).take(most + 1).collect();
        let size = *side.declared.get_or_insert(labels.len().min(most));
        // People leave out the quotes around labels with blanks.
        let phrases = list
            .split([',', '\n'])
            .map(|phrase| phrase.trim_ascii().trim_matches('"'))
            .filter(|phrase| !phrase.is_empty());
        if labels.len() != size && phrases.clone().count() == size {
            labels = phrases.collect();
        } else if labels.len() > size || (labels.len() < size && !axis.is_embedded) {
            let message = format!("the DL header declares {size}, but lists {}", counted(labels.len(), "label"));
            return Err(builder.fault_in(list.trim_ascii_start(), message));
        }
        labels.into_iter().for_each(|label| _ = side.push(label));
        side.is_listed = side.labels.len() == size;
        Ok(side)
    }

    pub fn size(&self) -> usize {
        self.declared.unwrap_or(self.highest.max(self.labels.len()))
    }

    pub fn push(&mut self, label: &'t str) -> Vertex {
        let place = self.labels.len() as Vertex;
        self.labels.push(label);
        self.places.entry(normal_form(label)).or_insert(place);
        let first = *self.capitals.entry(normal_form(label).to_uppercase()).or_insert(place);
        if first != place {
            self.case_twins.get_or_insert([self.labels[first as usize], label]);
        }
        place
    }

    /// The place of a known label, in whatever case if it is not there as written.
    pub fn find(&self, label: &str) -> Option<Vertex> {
        let label = normal_form(label);
        self.places.get(&*label).or_else(|| self.capitals.get(&label.to_uppercase())).copied()
    }

    /// The place of a label that stands in the data, and may be new.
    pub fn by_label(&mut self, builder: &Builder<'_>, label: &'t str) -> Result<Vertex, Error> {
        if self.is_listed {
            return self
                .find(label)
                .ok_or_else(|| builder.fault_in(label, format!("{} is not among the listed labels", quoted(label))));
        } else if let Some(&place) = self.places.get(&*normal_form(label)) {
            return Ok(place);
        }
        let place = self.push(label);
        match self.declared {
            Some(size) if self.labels.len() > size => {
                self.check_case(builder)?;
                let message =
                    format!("{} is one label more than the {size} that the DL header declares", quoted(label));
                Err(builder.fault_in(label, message))
            }
            None if self.labels.len() > builder.limits.vertices => {
                Err(builder.limits.too_many_vertices(Default::default(), "the graph's"))
            }
            _ => Ok(place),
        }
    }

    /// The place that a word gives by its number from 1.
    pub fn by_number(&mut self, builder: &Builder<'_>, word: &str) -> Result<Vertex, Error> {
        let size = self.declared.unwrap_or(builder.limits.vertices);
        match natural(word) {
            Some(number) if (1..=size as u64).contains(&number) => {
                self.highest = self.highest.max(number as usize);
                Ok(number as Vertex - 1)
            }
            Some(number) => {
                Err(builder
                    .fault_in(word, format!("vertex {number} is out of range: the numbers run from 1 to {size}")))
            }
            None => self
                .find(word)
                .ok_or_else(|| builder.expected("a vertex number, or `labels embedded` in the header", word)),
        }
    }

    /// Labels that differ in case are one to UCINET and two to other programs. Only the header's count can tell which.
    fn check_case(&self, builder: &Builder<'_>) -> Result<(), Error> {
        let Some([first, second]) = self.case_twins.filter(|_| self.declared != Some(self.labels.len())) else {
            return Ok(());
        };
        let twins = format!("{} and {}", quoted(first), quoted(second));
        let cause = format!("{twins} differ only in case, and may be one vertex or two; spell them alike or apart");
        Err(builder.fault_in(second, cause))
    }

    /// Names the vertices from `first` on.
    pub fn name_vertices(&self, builder: &mut Builder<'_>, first: Vertex) -> Result<(), Error> {
        self.check_case(builder)?;
        for (label, v) in self.labels.iter().zip(first..) {
            builder.name(v, label);
        }
        let unnamed = first + self.labels.len() as Vertex..first + self.size() as Vertex;
        if !self.labels.is_empty() && !unnamed.is_empty() {
            let count = counted(unnamed.len(), "isolated vertex");
            builder.note(format!("kept {count} that the DL header counts and the data never names"));
            unnamed.for_each(|v| builder.name(v, &format!("unnamed {}", v + 1)));
        }
        Ok(())
    }
}
