"""Prints, as JSON, the word vectors that Python's transformers gives for a few sentences.

The encoder's test compares its own with them: the mean over layers 6 to 8 and over each word's pieces.
They are recorded, since PyTorch takes gigabytes to install:

    pip install torch transformers
    python scripts/reference_vectors.py >tests/fixtures/reference-vectors.json
"""

import json

import torch
from transformers import AutoModel, AutoTokenizer

NAME = "FacebookAI/xlm-roberta-base"
SENTENCES = (
    "The gardener espaliered a pear tree , didn't she ?",
    "Puutarhuri istutti päärynäpuun muurin viereen .",
    "园丁 在 墙边 种 了 梨树 🍐",
    "زرع البستاني شجرة .",
)


def main() -> None:
    tokenizer, model = AutoTokenizer.from_pretrained(NAME), AutoModel.from_pretrained(NAME).eval()
    cases: list[tuple[str, list[list[float]]]] = []
    for sentence in SENTENCES:
        pieces = tokenizer(sentence.split(), is_split_into_words=True, return_tensors="pt")
        with torch.no_grad():
            layers = model(**pieces, output_hidden_states=True).hidden_states
        states = torch.stack(layers[6:9]).mean(0)[0]
        owners = torch.tensor([-1 if word is None else word for word in pieces.word_ids()])
        vectors = [states[owners == word].mean(0).tolist() for word in range(len(sentence.split()))]
        cases.append((sentence, [[round(value, 5) for value in vector] for vector in vectors]))
    print(json.dumps(cases, separators=(",", ":")))


if __name__ == "__main__":
    main()
