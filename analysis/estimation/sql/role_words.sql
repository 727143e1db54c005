-- How many players of each role use each common word in the games of $population, over the first three days of talk.
-- A word is a run of two to six kanji or katakana, and counts once a player.
-- Players are compared only with those who claim the same role and write about as much on as many days,
-- so that a word does not mark the seer merely because seers claim, nor the werewolves because they live.
-- `expected` is how many of a role's players would use the word if they talked like those peers.
WITH first_days AS (
    SELECT village, min(day) + 2 AS last_day_read
    FROM posts JOIN games USING (village)
    WHERE channel = 'public' AND day >= 1 AND population = $population AND talk_read
    GROUP BY village
),
talk AS MATERIALIZED (
    SELECT village, speaker, any_value(last_day_read) AS last_day_read, sum(length(text)) AS letters,
        count(DISTINCT day) AS days,
        list_distinct(flatten(list(regexp_extract_all(text, '[一-龥々]{2,}|[ァ-ヶ][ァ-ヶー]+')))) AS words
    FROM posts JOIN first_days USING (village)
    WHERE channel = 'public' AND day BETWEEN 1 AND last_day_read
    GROUP BY village, speaker
),
speakers AS MATERIALIZED (
    SELECT village, speaker, players.role,
        concat_ws(' ', days, (
            SELECT arg_max(claims.role, claims.seq) FROM claims
            WHERE claims.village = talk.village AND claims.speaker = talk.speaker AND day <= last_day_read
        ), ntile(5) OVER (PARTITION BY days ORDER BY letters, village, speaker)) AS peers
    FROM talk JOIN players USING (village) JOIN games USING (village)
    WHERE name = speaker AND players.role IS NOT NULL
        AND NOT (players.last_day < first_vote_day AND fate = 'attacked')  -- the system's first victim
),
uses AS MATERIALIZED (
    SELECT peers, role, word, count(*) AS users
    FROM (SELECT village, speaker, unnest(words) AS word FROM talk) JOIN speakers USING (village, speaker)
    WHERE length(word) <= 6
    GROUP BY peers, role, word
    QUALIFY sum(count(*)) OVER (PARTITION BY word) >= 100
),
shares AS (
    SELECT peers, role, count(*) AS holders,
        count(*) / sum(count(*)) OVER (PARTITION BY peers) AS share
    FROM speakers GROUP BY peers, role
)
SELECT role, word, sum(coalesce(users, 0))::INTEGER AS users,
    (SELECT count(*) FROM speakers WHERE speakers.role = shares.role) AS players,
    sum(all_users * share) AS expected,
    sum(all_users * share * (1 - share) * (holders - all_users * share) / (holders - share + 1e-9)) AS variance
FROM (SELECT peers, word, sum(users) AS all_users FROM uses GROUP BY peers, word)
JOIN shares USING (peers)
LEFT JOIN uses USING (peers, role, word)
GROUP BY role, word
ORDER BY role, word;
