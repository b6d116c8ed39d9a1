//! Tells whether a node-link file's links give vertices by id, or by their place in `nodes`, as networkx 1 and d3 do.

use super::elements::{Elements, Writer};
use super::fields::Fields;
use crate::error::Error;
use crate::formats::json_value::Value;
use crate::formats::number::natural;
use crate::graph::{Spelling, Vertex};

impl Elements<'_, '_> {
    /// Takes the ends of `links` as places if all can be places, and not all can be ids.
    pub fn choose_ends(&mut self, links: Value<'_>) -> Result<(), Error> {
        let (count, writer) = (self.builder.labels().len() as u64, self.writer);
        let by_id = |number: u64| self.builder.find(Spelling::Integer(number as i64));
        if self.ends_are_places || (0..count).all(|number| by_id(number) == Some(number as Vertex)) {
            return Ok(());
        }
        let is_every_place_an_id = (0..count).all(|number| by_id(number).is_some());
        let (mut ends, mut ids) = (0, 0);
        // networkx writes edges in the order of their sources in `nodes`. This is each reading's last source, while in order.
        let (mut last_place, mut last_id) = (Some(0), Some(0));
        for link in links.items("a list of edges")? {
            let pair = if link.is_object() { Fields::of(link, |_| false)?.ends } else { [None; 2] };
            let [Some(u), Some(v)] = pair.map(|end| natural(end?.raw).filter(|&place| place < count)) else {
                return Ok(());
            };
            (ends, ids) = (ends + 2, ids + [u, v].into_iter().filter_map(by_id).count());
            last_place = last_place.filter(|&last| last <= u).and(Some(u));
            last_id = last_id.zip(by_id(u)).and_then(|(last, source)| (last <= source).then_some(source));
            if is_every_place_an_id && last_place.is_none() && writer != Writer::Networkx1 {
                return Ok(());
            }
        }
        self.ends_are_places = match writer {
            _ if ends == 0 => false,
            Writer::Networkx1 => true,
            Writer::Networkx => ids < ends,
            // A few ends that are no ids are more likely mistakes.
            Writer::Unknown => ids == 0,
        };
        if self.ends_are_places {
            self.builder
                .note(r#"took the ends of "links" as places in "nodes", from 0, as networkx 1 wrote them"#.into());
        } else if writer == Writer::Networkx && last_place.is_some() && last_id.is_none() {
            return Err(links.fault(
                r#"the ends could be ids, or places in "nodes" as networkx 1 wrote them; for ids, rename "links" to "edges", and for places, write "graph": []"#,
            ));
        }
        Ok(())
    }
}
