//! Each vertex in one group. The cliques of a cover of the vertices overlap, so a vertex stays only in the first.

use std::io::{self, Write};

use super::table::cell;
use super::{cover, foreign_report};
use crate::error::Error;
use crate::formats::words::shown;
use crate::graph::{Label, Lists, Vertex};
use crate::instance::Instance;
use crate::problem::Problem;
use crate::report::Report;

impl Instance {
    /// Puts each vertex in one clique of the report's cover, at t = 1. With `complement`, a group is a colour.
    ///
    /// The vertices come in the graph's order, without those of weight 0. The groups are numbered from 1.
    ///
    /// ```
    /// use ktcover::{Goal, Instance, Options};
    ///
    /// let mut options = Options::default();
    /// (options.t, options.complement) = (1, true);
    /// let path = Instance::from_edges(["a", "b", "c"], [("a", "b"), ("b", "c")], &options)?;
    /// let colours = path.groups(&path.solve(Goal::Cover)?)?;
    /// assert!(colours[0].1 == colours[2].1 && colours[0].1 != colours[1].1);
    /// # Ok::<(), ktcover::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Input`] unless t is 1 and no weight is above 1, and [`Error::Internal`] if the report is another graph's.
    pub fn groups(&self, report: &Report) -> Result<Vec<(Label, usize)>, Error> {
        check(self)?;
        Ok(Groups::of(self, report)?.rows(self).map(|(label, group)| (label.clone(), group)).collect())
    }
}

pub fn check(instance: &Instance) -> Result<(), Error> {
    let Problem { t, weights, graph, .. } = &*instance.problem;
    let why = if *t != 1 {
        format!("t = 1, not {t}")
    } else if let Some(v) = graph.vertices().find(|&v| weights.get(&[v]) > 1) {
        format!("weights of at most 1, but vertex {} has {}", shown(instance.labels.get(v)), weights.get(&[v]))
    } else {
        return Ok(());
    };
    Err(Error::option(
        "output",
        format!("groups put each vertex in one clique, and so need {why}; csv lists any cover"),
    ))
}

/// A cover of the vertices in which a vertex leaves every clique that comes after its weight is met.
pub struct Groups {
    /// The vertices of each group, in increasing order. None is empty.
    pub members: Lists,
    /// How often each group is taken: once, unless a weight is above 1.
    pub multiplicities: Vec<u64>,
}

impl Groups {
    /// Fails unless the groups are cliques that meet every weight.
    pub fn of(instance: &Instance, report: &Report) -> Result<Self, Error> {
        let Problem { graph, weights, .. } = &*instance.problem;
        let mut needs: Vec<u64> = graph.vertices().map(|v| weights.get(&[v])).collect();
        let mut groups = Self { members: Lists::default(), multiplicities: Vec::new() };
        for (vertices, clique) in cover(instance, report)?.iter().zip(&report.cover.cliques) {
            let members: Vec<Vertex> = vertices.iter().copied().filter(|&v| needs[v as usize] > 0).collect();
            let times = members.iter().map(|&v| needs[v as usize]).max().unwrap_or(0).min(clique.multiplicity);
            if times > 0 {
                members.iter().for_each(|&v| needs[v as usize] = needs[v as usize].saturating_sub(times));
                groups.members.push(&members);
                groups.multiplicities.push(times);
            }
        }
        let is_cover = needs.iter().all(|&need| need == 0) && groups.are_cliques(&instance.problem);
        is_cover.then_some(groups).ok_or_else(foreign_report)
    }

    /// How many there are, counting repeats.
    pub fn count(&self) -> u64 {
        self.multiplicities.iter().fold(0, |sum, &times| sum.saturating_add(times))
    }

    /// It walks the stored edges, since the pairs of one colour in a large sparse graph are too many to try.
    fn are_cliques(&self, problem: &Problem) -> bool {
        let mut latest = vec![usize::MAX; problem.graph.vertex_count()];
        self.members.iter().enumerate().all(|(group, members)| {
            let are_distinct = members.iter().all(|&v| std::mem::replace(&mut latest[v as usize], group) != group);
            let is_inside = |u: &Vertex| latest[*u as usize] == group;
            let fits = |&v: &Vertex| match &problem.conflicts {
                Some(conflicts) => !conflicts.neighbours(v).any(|u| is_inside(&u)),
                None => problem.graph.neighbours(v).iter().copied().filter(is_inside).count() == members.len() - 1,
            };
            are_distinct && members.iter().all(fits)
        })
    }

    /// Each vertex that has a group, with its number from 1.
    fn rows<'a>(&self, instance: &'a Instance) -> impl Iterator<Item = (&'a Label, usize)> + use<'a> {
        let mut numbers = vec![None; instance.problem.graph.vertex_count()];
        for (members, number) in self.members.iter().zip(1..) {
            members.iter().for_each(|&v| numbers[v as usize] = Some(number));
        }
        instance.labels.all().iter().zip(numbers).filter_map(|(label, number)| Some((label, number?)))
    }
}

pub fn write(instance: &Instance, groups: &Groups, out: &mut impl Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record(["vertex", "group"])?;
    for (label, group) in groups.rows(instance) {
        table.write_record([cell(label), group.to_string()])?;
    }
    table.flush()
}
