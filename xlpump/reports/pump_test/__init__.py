"""What is written from a pump's test: its report, and its points as a curve file."""
