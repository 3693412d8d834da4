"""From article pairs, through candidates and evidence, to pairs."""
