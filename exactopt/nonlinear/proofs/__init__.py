"""The search for nonlinear proofs. Floats suggest; nothing counts until the checker, or failing that z3, agrees.

Proofs are written in the checker's own trees, so that they need no translation.
"""

import warnings

# An overflow only spoils a suggestion, and is nothing for a user to act on.
warnings.filterwarnings("ignore", category=RuntimeWarning, module=r"exactopt\.nonlinear\.proofs\.")
