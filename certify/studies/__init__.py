"""Many runs: searches, batches and the audit, and the workers that share them."""
