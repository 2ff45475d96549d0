"""Rule files, section tables and worked examples."""
