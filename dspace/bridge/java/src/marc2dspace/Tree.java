package marc2dspace;

import java.text.Collator;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.dspace.content.Collection;
import org.dspace.content.Community;
import org.dspace.content.DSpaceObject;
import org.dspace.core.Constants;
import org.dspace.core.Context;

/** Finds collections in the tree of communities, and makes those that are missing. */
final class Tree {
    private final Transaction tx;
    private final Context context;
    private final Collator names = Collator.getInstance(Locale.ROOT);

    Tree(Transaction tx) {
        this.tx = tx;
        context = tx.context;
        names.setStrength(Collator.PRIMARY);
    }

    void find(JsonNode place, ObjectNode into) throws Exception {
        String handle = place.path("Handle").asText();
        if (place.path("Path").size() > 0) {
            handle = descend(tx.resolve(handle, Community.class, "community"), place).getHandle();
            context.commit();
        }
        Collection collection = tx.resolve(handle, Collection.class, "collection");
        into.put("Handle", collection.getHandle());
        ArrayNode communities = into.putArray("Communities");
        for (Community community : Services.COMMUNITIES.getAllParents(context, collection)) {
            communities.add(community.getHandle());
        }
        Readers.list(collection, into.putArray("Readers"), Constants.DEFAULT_BITSTREAM_READ);
    }

    private Collection descend(Community top, JsonNode place) throws Exception {
        JsonNode path = place.path("Path");
        boolean make = place.path("Make").asBoolean();
        Community parent = top;
        for (int i = 0; i < path.size() - 1; i++) {
            String name = path.get(i).asText();
            Community child = named(parent.getSubcommunities(), name, make);
            if (child == null) {
                child = Services.COMMUNITIES.createSubcommunity(context, parent);
                Releases.addValues(Services.COMMUNITIES, context, child, "dc.title", "",
                    Collections.singletonList(name));
                Services.COMMUNITIES.update(context, child);
            }
            parent = child;
        }
        String name = path.get(path.size() - 1).asText();
        Collection collection = named(parent.getCollections(), name, make);
        if (collection == null) {
            collection = Services.COLLECTIONS.create(context, parent);
            Releases.addValues(Services.COLLECTIONS, context, collection, "dc.title", "",
                Collections.singletonList(name));
            Services.COLLECTIONS.update(context, collection);
        }
        return collection;
    }

    /** Returns the object of just that name, or else of a like one, or null if it may be made. */
    private <T extends DSpaceObject> T named(List<T> objects, String name, boolean make) throws Missing {
        T like = null;
        for (T object : objects) {
            if (name.equals(object.getName())) {
                return object;
            } else if (like == null && object.getName() != null && names.equals(name, object.getName())) {
                like = object;
            }
        }
        if (like == null && !make) {
            throw new Missing("nothing there is called " + name);
        }
        return like;
    }
}
