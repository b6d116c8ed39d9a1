//! The formats and their names.

use super::words::quoted;
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;

/// A way to read a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Rows and columns, which may turn out to be an edge list or a matrix.
    Table,
    EdgeList,
    Csv,
    Tsv,
    Matrix,
    /// A matrix whose rows and columns are different vertices.
    TwoMode,
    Sif,
    AdjacencyList,
    MultilineList,
    Lgl,
    Metis,
    Dimacs,
    MatrixMarket,
    Gml,
    GraphMl,
    Gexf,
    Dot,
    Pajek,
    Leda,
    Dl,
    Gdf,
    Tgf,
    /// As Python or the Wolfram Language prints a graph.
    Printed,
    Graph6,
    Json,
}

/// Each format's name, then the other names and file endings that stand for it.
const NAMES: &[(Format, &[&str])] = &[
    (Format::EdgeList, &["edgelist", "edges", "ncol", "el"]),
    (Format::Csv, &["csv"]),
    (Format::Tsv, &["tsv", "tab"]),
    (Format::Table, &["table"]),
    (Format::Table, &["xlsx", "xlsm", "xlsb", "xls", "ods", "excel"]),
    (Format::Matrix, &["matrix", "adjacency", "adjacencymatrix"]),
    (Format::TwoMode, &["two-mode", "twomode", "incidence", "biadjacency"]),
    (Format::Sif, &["sif"]),
    (Format::AdjacencyList, &["adjlist", "adjacencylist"]),
    (Format::MultilineList, &["multiline-adjlist", "multilineadjlist"]),
    (Format::Lgl, &["lgl"]),
    (Format::Metis, &["metis", "graph"]),
    (Format::Dimacs, &["dimacs", "col", "clq"]),
    (Format::MatrixMarket, &["mtx", "matrixmarket", "mm"]),
    (Format::Gml, &["gml"]),
    (Format::GraphMl, &["graphml", "graphmlz"]),
    (Format::Gexf, &["gexf"]),
    (Format::Dot, &["dot", "gv", "graphviz"]),
    (Format::Pajek, &["pajek", "net", "paj"]),
    (Format::Leda, &["leda", "gw"]),
    (Format::Dl, &["dl", "ucinet", "ucinetdl"]),
    (Format::Gdf, &["gdf"]),
    (Format::Tgf, &["tgf"]),
    (Format::Printed, &["python"]),
    (Format::Printed, &["wolfram", "mathematica", "wl"]),
    (Format::Graph6, &["graph6", "g6"]),
    (Format::Graph6, &["sparse6", "s6", "digraph6", "d6"]),
    (Format::Json, &["json", "cyjs", "nodelink", "cytoscape", "graphology"]),
];

impl Format {
    /// Whether it is rows and columns, whose layout is yet to be found.
    pub fn is_table(self) -> bool {
        matches!(self, Self::Table | Self::EdgeList | Self::Csv | Self::Tsv | Self::Matrix | Self::TwoMode | Self::Sif)
    }

    /// The format that the `format` option names; none for `auto`.
    pub fn named(name: &str) -> Result<Option<Self>, Error> {
        let format = Self::find(name);
        if format.is_none() && !name.eq_ignore_ascii_case("auto") {
            let known: Vec<&str> = NAMES.iter().map(|(_, names)| names[0]).collect();
            let cause = format!("{} is none of auto, {}", quoted(name), known.join(", "));
            return Err(Error::input(Diagnostic::from(cause).at(Place::option("format"))));
        }
        Ok(format)
    }

    /// Every name that the `format` option takes for some format.
    #[cfg(feature = "service")]
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMES.iter().flat_map(|(_, names)| names.iter().copied())
    }

    /// The format that a file's name suggests.
    pub fn of_file_name(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let mut endings = name.split_once('.')?.1.rsplit('.');
        Self::find(endings.find(|ending| !["gz", "bz2", "xz", "zst"].contains(ending))?)
    }

    /// A name that the `format` option takes for it.
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|&&(format, _)| format == self).expect("every format has a name").1[0]
    }

    /// Whether a file of this format is rows of cells.
    pub fn has_cells(self) -> bool {
        use Format::{AdjacencyList, Csv, EdgeList, Matrix, Sif, Table, Tsv, TwoMode};
        matches!(self, Table | EdgeList | Csv | Tsv | Matrix | TwoMode | Sif | AdjacencyList)
    }

    fn find(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        NAMES.iter().find(|(_, names)| names.contains(&name.as_str())).map(|&(format, _)| format)
    }
}
