#![allow(dead_code, unused_imports)]
mod conll;
mod treebank;
