"""Agents that talk in Japanese, on the natural-language server and with a person.

An agent deals in statements. `Conversation` turns lines into statements, and `Talker` an agent's statements
into lines. The listener and the wording come from folders that `sim` does not import: see `Language`.
"""
