"""Tables of text turned into typed rows, rejected rows and notes."""
