"""What is installed beside the code: tables, catalogues and optional packages."""
