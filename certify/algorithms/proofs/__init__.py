"""The classic proofs. Each file uses only the public interface, so a copy runs as a plug-in."""
