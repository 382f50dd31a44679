#![allow(dead_code, unused_imports)]
mod conll;
mod draw;
mod parser;
mod query;
mod score;
mod store;
mod treebank;
