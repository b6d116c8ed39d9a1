"""A model's warnings, and labels that are too long to repeat."""

import json

import ktcover
import pandas as pd
import pytest

HUB = "h" * (1 << 20)
LEAVES = [f"v{number}" for number in range(5000)]


def test_a_model_comes_with_the_readers_warnings(where, tmp_path):
    path = tmp_path / "looped.txt"
    path.write_text("a b\nb c\né é\n", encoding="utf-8")
    with pytest.warns(ktcover.KtcoverWarning, match="loop"):
        assert "Minimize" in ktcover.model(path, **where)


def test_a_result_that_would_repeat_a_long_label_too_often_is_refused(where, tmp_path):
    path = tmp_path / "hub.json"
    path.write_text(json.dumps({HUB: LEAVES}))
    with pytest.raises(ktcover.TooLargeError) as refusal:
        ktcover.cover(path, **where)
    assert refusal.value.diagnostic.code == "long_labels"


def test_a_request_that_would_repeat_a_long_label_too_often_is_refused(tmp_path):
    path = tmp_path / "hub.json"
    path.write_text(json.dumps({HUB: LEAVES}))
    edges = [(HUB, leaf) for leaf in LEAVES]
    frame = pd.DataFrame(edges, columns=["source", "target"], dtype=object)
    for graph, options in [
        (edges, {}),
        ({HUB: LEAVES}, {}),
        (frame, {}),
        (path, {"weights": dict.fromkeys(edges, 2)}),
        (path, {"start": edges}),
    ]:
        with pytest.raises(ktcover.TooLargeError, match="the input repeats"):
            ktcover.cover(graph, **options)
