//! The lower layers of an XLM-RoBERTa encoder (Conneau et al. 2020). Syntax is clearest about two thirds of the way
//! up, so the rest is never run. A word's vector is the mean over its pieces and over the last three layers run.

use std::ops::Range;
use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow, ensure};
use candle_core::{Module, Tensor};
use candle_nn::{LayerNorm, Linear};
use ndarray::{Array2, Axis, s};
use serde::Deserialize;
use tokenizers::Tokenizer;

use super::backend::Backend;
use super::hub::Files;
use super::weights::Weights;
use crate::treebank::Sentence;

const AVERAGED_LAYERS: usize = 3;
/// A word with more pieces is cut short, so that any word fits a window.
const MOST_PIECES: usize = 24;

#[derive(Deserialize)]
struct Config {
    model_type: String,
    num_hidden_layers: usize,
    num_attention_heads: usize,
    max_position_embeddings: usize,
    layer_norm_eps: f64,
    pad_token_id: u32,
    bos_token_id: u32,
    eos_token_id: u32,
}

struct Layer {
    /// Query, key and value.
    projections: [Linear; 3],
    attended: (Linear, LayerNorm),
    widen: Linear,
    narrow: (Linear, LayerNorm),
}

/// The pieces of some sentences, and which of them form each window and each word.
struct Batch {
    pieces: Vec<u32>,
    windows: Vec<Range<usize>>,
    words: Vec<Range<usize>>,
}

struct Loaded {
    tokenizer: Tokenizer,
    embedding_norm: LayerNorm,
    layers: Vec<Layer>,
}

pub struct Transformer {
    files: Files,
    config: Config,
    weights: Weights,
    /// Loaded at the first sentence that is not in the cache.
    loaded: OnceLock<Result<Loaded, String>>,
}

impl Layer {
    /// `states` holds several windows one after another, and attention stays within each.
    fn forward(&self, states: &Tensor, windows: &[Range<usize>], heads: usize) -> Result<Tensor> {
        let width = states.dim(1)?;
        let projected = self
            .projections
            .iter()
            .map(|projection| projection.forward(states))
            .collect::<Result<Vec<_>, _>>()?;
        let attend = |window: &Range<usize>| {
            let by_head = |all: &Tensor| {
                all.narrow(0, window.start, window.len())?
                    .reshape((window.len(), heads, width / heads))?
                    .transpose(0, 1)?
                    .contiguous()
            };
            let scores = (by_head(&projected[0])?.matmul(&by_head(&projected[1])?.t()?)?
                / ((width / heads) as f64).sqrt())?;
            candle_nn::ops::softmax_last_dim(&scores)?
                .matmul(&by_head(&projected[2])?)?
                .transpose(0, 1)?
                .reshape((window.len(), width))
        };
        let attended = Tensor::cat(
            &windows.iter().map(attend).collect::<Result<Vec<_>, _>>()?,
            0,
        )?;
        let states = self
            .attended
            .1
            .forward(&(self.attended.0.forward(&attended)? + states)?)?;
        let changed = self
            .narrow
            .0
            .forward(&self.widen.forward(&states)?.gelu_erf()?)?;
        Ok(self.narrow.1.forward(&(changed + states)?)?)
    }
}

impl Transformer {
    pub fn open(files: Files) -> Result<Self> {
        let config: Config =
            serde_json::from_slice(&std::fs::read(&files.config)?).with_context(|| {
                format!(
                    "{} is not an XLM-RoBERTa configuration",
                    files.config.display()
                )
            })?;
        ensure!(
            ["xlm-roberta", "camembert"].contains(&&*config.model_type),
            "this is a {} model; name one of the XLM-RoBERTa family",
            config.model_type
        );
        ensure!(
            config.num_attention_heads > 0 && config.num_hidden_layers > 0,
            "{} describes an empty model",
            files.config.display()
        );
        let weights =
            Weights::open(&files.weights).with_context(|| files.weights.display().to_string())?;
        Ok(Self {
            files,
            config,
            weights,
            loaded: OnceLock::new(),
        })
    }

    fn load(&self) -> Result<Loaded> {
        let read = |name: &str, part: &str| self.weights.read(&format!("{name}.{part}"), None);
        let norm = |name: &str| {
            anyhow::Ok(LayerNorm::new(
                read(name, "weight")?,
                read(name, "bias")?,
                self.config.layer_norm_eps,
            ))
        };
        let layer = |index: usize| {
            let name = |part: &str| format!("encoder.layer.{index}.{part}");
            let linear = |part: &str| {
                anyhow::Ok(Linear::new(
                    read(&name(part), "weight")?,
                    Some(read(&name(part), "bias")?),
                ))
            };
            Ok(Layer {
                projections: [
                    linear("attention.self.query")?,
                    linear("attention.self.key")?,
                    linear("attention.self.value")?,
                ],
                attended: (
                    linear("attention.output.dense")?,
                    norm(&name("attention.output.LayerNorm"))?,
                ),
                widen: linear("intermediate.dense")?,
                narrow: (linear("output.dense")?, norm(&name("output.LayerNorm"))?),
            })
        };
        Ok(Loaded {
            tokenizer: Tokenizer::from_file(&self.files.tokenizer)
                .map_err(|error| anyhow!("{}: {error}", self.files.tokenizer.display()))?,
            embedding_norm: norm("embeddings.LayerNorm")?,
            layers: (0..(2 * self.config.num_hidden_layers).div_ceil(3))
                .map(layer)
                .collect::<Result<_>>()?,
        })
    }

    /// A long sentence takes several windows.
    fn lay_out(&self, tokenizer: &Tokenizer, sentences: &[&Sentence]) -> Result<Batch> {
        let Config {
            bos_token_id,
            eos_token_id,
            pad_token_id,
            max_position_embeddings,
            ..
        } = self.config;
        let room = max_position_embeddings.saturating_sub(pad_token_id as usize + 2);
        let (mut pieces, mut windows, mut words) = (Vec::new(), Vec::new(), Vec::new());
        for sentence in sentences {
            let mut start = pieces.len();
            pieces.push(bos_token_id);
            for word in &sentence.words {
                let encoding = tokenizer
                    .encode(word.form.as_str(), false)
                    .map_err(|error| anyhow!("{error}"))?;
                let own = if encoding.is_empty() {
                    &[pad_token_id][..]
                } else {
                    &encoding.get_ids()[..encoding.len().min(MOST_PIECES)]
                };
                if pieces.len() - start + own.len() > room {
                    windows.push(std::mem::replace(&mut start, pieces.len() + 1)..pieces.len() + 1);
                    pieces.extend([eos_token_id, bos_token_id]);
                }
                words.push(pieces.len()..pieces.len() + own.len());
                pieces.extend(own);
            }
            pieces.push(eos_token_id);
            windows.push(start..pieces.len());
        }
        Ok(Batch {
            pieces,
            windows,
            words,
        })
    }
}

impl Backend for Transformer {
    fn encode(&self, sentences: &[&Sentence]) -> Result<Vec<Array2<f32>>> {
        let loaded = self
            .loaded
            .get_or_init(|| self.load().map_err(|error| format!("{error:#}")))
            .as_ref()
            .map_err(|error| anyhow!("{error}"))?;
        let Batch {
            pieces,
            windows,
            words,
        } = self.lay_out(&loaded.tokenizer, sentences)?;
        let positions: Vec<u32> = windows
            .iter()
            .flat_map(|window| (self.config.pad_token_id + 1..).take(window.len()))
            .collect();
        let embed = |table: &str, rows: &[u32]| {
            self.weights
                .read(&format!("embeddings.{table}_embeddings.weight"), Some(rows))
        };
        let embedded = (embed("word", &pieces)? + embed("position", &positions)?)?
            .broadcast_add(&embed("token_type", &[0])?)?;
        let (mut states, mut last) = (loaded.embedding_norm.forward(&embedded)?, Vec::new());
        for layer in &loaded.layers {
            states = layer.forward(&states, &windows, self.config.num_attention_heads)?;
            last.push(states.clone());
        }
        let mean =
            Tensor::stack(&last[last.len().saturating_sub(AVERAGED_LAYERS)..], 0)?.mean(0)?;
        let states = Array2::from_shape_vec(mean.dims2()?, mean.flatten_all()?.to_vec1::<f32>()?)?;
        let mut words = words.into_iter();
        let pool = |sentence: &&Sentence| {
            let mut vectors = Array2::zeros((sentence.len(), states.ncols()));
            for (mut row, pieces) in vectors.rows_mut().into_iter().zip(words.by_ref()) {
                row.assign(
                    &(states.slice(s![pieces.clone(), ..]).sum_axis(Axis(0)) / pieces.len() as f32),
                );
            }
            vectors
        };
        Ok(sentences.iter().map(pool).collect())
    }
}
