/* A sorted singly linked list of keys. */
struct link { struct link *next; long key; };

static inline bool chain_apply(struct link **at, long key, unsigned choice)
{
    struct link *found;
    while ((found = *at) && found->key < key)
        at = &found->next;
    bool present = found && found->key == key;
    if (choice == INSERT && !present) {
        struct link *fresh = malloc(sizeof *fresh);
        fresh->key = key;
        fresh->next = found;
        *at = fresh;
    } else if (choice == REMOVE && present) {
        *at = found->next;
        free(found);
    }
    return present;
}

static long chain_length(struct link *link)
{
    long length = 0;
    for (; link; link = link->next, length++)
        if (link->next && link->next->key <= link->key)
            return UNSOUND;
    return length;
}
