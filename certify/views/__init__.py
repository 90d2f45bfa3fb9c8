"""An outcome as text, JSON, a page, a walkthrough or a certificate."""
