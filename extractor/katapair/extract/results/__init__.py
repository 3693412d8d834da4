"""What extraction gives back: pairs, phrases, the glossary and explanations."""
