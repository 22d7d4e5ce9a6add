"""Proofs about nonlinear problems. The linear and tree proofs use nothing from here."""
