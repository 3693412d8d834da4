"""Running the method over a corpus: batches, workers and resuming."""
