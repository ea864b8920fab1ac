"""Remake the README's pictures from the shipped examples.

python scripts/readme_images.py
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

PICTURES = {
    "chad_ghi": "chad/maps/ghi_annual.png",
    "chad_wind": "chad/maps/wind_power_density_10m_annual.png",
    "palestine_rain": "palestine/maps/precipitation_annual.png",
}

if __name__ == "__main__":
    target = Path(__file__).parents[1] / "docs" / "images"
    target.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        for example in ("chad", "palestine"):
            subprocess.run([sys.executable, "-m", "renewmap", "run", example], cwd=scratch, check=True)
        for name, source in PICTURES.items():
            with Image.open(Path(scratch, "results", source)) as image:
                image.convert("RGB").reduce(2).save(target / f"{name}.png", optimize=True)
