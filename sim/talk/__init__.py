"""Games whose talk is in words: with a person, with text agents, and on the natural-language server.

An agent deals in statements. `Conversation` turns lines into statements, and `Talker` an agent's statements
into lines. `TextSeat` stands where the agent writes its own lines. Every word comes from `patterns/`.
"""
