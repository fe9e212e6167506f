"""The machinery that compiles laws and keeps their machine code. It holds no mechanics."""
