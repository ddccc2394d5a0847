"""What `xlpump new` writes: the workbooks that people type in, and the samples that fill them."""
