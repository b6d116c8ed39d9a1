//! The formats that describe themselves. Each reader takes a text, and fills a builder.

pub mod dimacs;
pub mod dl;
pub mod dot;
pub mod entities;
pub mod gdf;
pub mod gml;
pub mod graph6;
pub mod json;
pub mod json_value;
pub mod leda;
pub mod lists;
pub mod matrix_market;
pub mod metis;
pub mod pajek;
pub mod printed;
pub mod python;
pub mod tgf;
pub mod xml;
