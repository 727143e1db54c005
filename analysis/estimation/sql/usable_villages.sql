-- The villages that role estimation learns from and is judged on: sound, finished ones whose roles are all
-- known and whose statements have been read, by import for AIWolf's protocol or by extract for people.
-- An AIWolf log's title is its file's name, which gives the order of play; its id is only a checksum.
SELECT village
FROM games
WHERE last_day >= 1
    AND (source = 'aiwolf' OR population = 'people' AND talk_read)
    AND village IN (SELECT village FROM players GROUP BY village HAVING count(role) = count(*))
ORDER BY collection, length(title), title, village;
