"""What a run leaves behind: the folder of results, its history and log, and the word sent of it."""
