"""The filters for the long posts of 人狼BBS, which weigh each statement against the whole village."""
