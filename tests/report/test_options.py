"""The plan's `report` section, through the command line."""

import io

import pytest
from PIL import Image

from gtemlab.config import picture
from gtemlab.config.picture import read_picture
from tests.report.samples import Page
from tests.support import gtemlab, simulate, write

PLAN = """\
bench: gtem-5311
report:
  laboratory: Lab
  {}
tests:
  - procedure: scte48-verification
    with: {{frequencies: [100 MHz]}}
"""


def saved(image, kind, **options):
    image.save(data := io.BytesIO(), kind, **options)
    return data.getvalue()


def test_a_run_keeps_its_pictures(tmp_path):
    Image.new("RGB", (30, 20), "red").save(tmp_path / "logo é.png")
    run = simulate(tmp_path, write(tmp_path / "plan.yaml", PLAN.format("logo: logo é.png")))
    (tmp_path / "logo é.png").unlink()
    assert gtemlab("report", run.folder, documents=True).code == 0
    page = Page(run.folder / "report.html")
    assert "logo é.png" in page.text
    assert [tag for tag, _ in page.tags].count("img") == 1


@pytest.mark.parametrize(
    ("line", "content", "message"),
    [
        ("logo: other.png", b"", 'there is no file "other.png"'),
        ("logo: a.png", b"", "a.png is not a picture that a report can show. Save it as PNG"),
        ("photos: a.png", b"<svg/>", "a.png is not a picture"),
        ("photos: [a.png]", saved(Image.linear_gradient("L"), "JPEG")[:900], "a.png is damaged"),
        ("logo: [a.png]", b"", "write the name of one picture file"),
        ("photos: [" + "a.png, " * 41 + "]", b"", "at most 40 photos"),
        ("paper: A3", b"", "Write 'A4' or 'Letter'"),
    ],
    ids=range(7),
)
def test_a_bad_option_is_refused_before_the_run(tmp_path, line, content, message):
    (tmp_path / "a.png").write_bytes(content)
    run = simulate(tmp_path, write(tmp_path / "plan.yaml", PLAN.format(line)))
    assert run.code == 2 and not run.folder.exists()
    assert "plan.yaml:4: " in run.err and message in run.err


def test_too_many_pixels_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(picture, "MOST_PIXELS", 1_000_000)
    Image.new("1", (1001, 1000)).save(tmp_path / "a.png")
    with pytest.raises(ValueError, match="over 1 megapixels"):
        read_picture(tmp_path / "a.png")


def test_a_phones_photo_is_turned_upright_scaled_and_stripped(tmp_path):
    exif = Image.Exif()
    exif[0x0112], exif[0x010F] = 6, "Phone maker"  # orientation: a quarter turn
    Image.new("RGB", (3200, 800)).save(tmp_path / "a.JPG", exif=exif)
    data = read_picture(tmp_path / "a.JPG").data
    assert Image.open(io.BytesIO(data)).size == (400, 1600)
    assert b"Phone maker" not in data


@pytest.mark.parametrize(
    ("mode", "grey", "kind"),
    [
        ("CMYK", (0, 0, 0, 127), "JPEG"),
        ("I;16", 128 * 256, "PNG"),
        ("LA", (128, 255), "PNG"),
        ("L", 128, "GIF"),
        ("L", 128, "BMP"),
        ("RGB", (128, 128, 128), "TIFF"),
        ("RGB", (128, 128, 128), "WEBP"),
    ],
)
def test_a_picture_looks_the_same_however_it_was_saved(tmp_path, mode, grey, kind):
    (path := tmp_path / "named.png").write_bytes(saved(Image.new(mode, (8, 8), grey), kind))
    shown = Image.open(io.BytesIO(read_picture(path).data)).convert("RGB")
    assert shown.getpixel((4, 4)) == pytest.approx((128, 128, 128), abs=2)
