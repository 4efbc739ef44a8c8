"""Remakes the files of both sample plants: python -m data_samples"""

from data_samples import plant_settings
from data_samples.plants import mill_files, relay_files

if __name__ == "__main__":
    mill_files.make_sample().write(plant_settings("en").parent)
    relay_files.make_sample().write(plant_settings("uk").parent)
