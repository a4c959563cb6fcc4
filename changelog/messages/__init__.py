"""Reading a commit message: trailers, closed issues, forges' wordings and quoted notes."""
