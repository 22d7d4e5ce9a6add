"""The sizes past which input is refused. docs/limits.md states each of them."""

MAX_FILE_BYTES = 256 * 2**20  # also after decompression
MAX_NESTING = 50
MAX_DIGITS = 100_000  # of a number, as written or as computed while reading
MAX_DECIMAL_EXPONENT = 5_000
MAX_POWER = 1_000
MAX_EXPANDED_TERMS = 20_000
