import pytest

from eurorules.verification.examples import ORIGINS, read_example, shipped_examples


@pytest.mark.parametrize("path", shipped_examples(), ids=lambda path: path.stem)
def test_example_agrees_with_its_source(path):
    example = read_example(path)
    assert example.source
    assert example.origin in ORIGINS
    comparisons = example.compare()
    assert comparisons
    assert [str(one) for one in comparisons if not one.agrees] == []
