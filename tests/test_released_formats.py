"""Files saved by a released version must keep their meaning. Add samples; never edit them."""

from pathlib import Path

import pytest

import certificates

SAMPLES = sorted((Path(__file__).parent / "released").glob("certificate-*.json"))


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_stored_certificate_is_still_valid(sample):
    assert certificates.check_json(sample.read_bytes()).valid
