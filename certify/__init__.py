"""Run an online algorithm, and judge its proof."""
