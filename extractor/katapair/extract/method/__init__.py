"""The method: candidates, their scores, the decision, and fitting the weights."""
