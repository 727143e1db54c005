"""The filters for chat and prose, which judge each post by the posts before it."""
