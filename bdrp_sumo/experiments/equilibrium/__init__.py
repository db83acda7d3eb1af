"""Find routes by driving a day again and again: for the rival `dua`, and for `settle`."""
