#![allow(dead_code, unused_imports)]
mod conll;
mod parser;
mod treebank;
