package marc2dspace;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

import com.fasterxml.jackson.databind.JsonNode;
import org.dspace.content.DSpaceObject;
import org.dspace.content.Item;
import org.dspace.core.Context;
import org.dspace.discovery.IndexEventConsumer;
import org.dspace.discovery.IndexingService;
import org.dspace.eperson.EPerson;
import org.dspace.event.Consumer;
import org.dspace.event.ConsumerProfile;
import org.dspace.event.Dispatcher;
import org.dspace.event.factory.EventServiceFactory;
import org.dspace.event.service.EventService;
import org.dspace.versioning.Version;
import org.dspace.versioning.VersionHistory;

/**
 * One transaction of DSpace's, rolled back unless it is committed.
 *
 * <p>DSpace indexes an item before it commits, and only logs a failure to. So that search never shows what was
 * rolled back, and that a failure is known, items are committed without that consumer of events and indexed
 * afterwards. The site's other consumers run as always.
 */
final class Transaction implements AutoCloseable {
    private static final ThreadLocal<Dispatcher> DISPATCHER = ThreadLocal.withInitial(Transaction::withoutIndexer);
    private static volatile boolean indexes;

    final Context context = new Context();

    /** Starts a transaction that only reads. */
    Transaction() {
        context.turnOffAuthorisationSystem();
    }

    /** Starts a transaction in someone's name, with every right, as DSpace's importer does. */
    Transaction(String email) throws SQLException {
        this();
        try {
            EPerson person = Services.PEOPLE.findByEmail(context, email);
            if (person == null) {
                throw new IllegalArgumentException("DSpace has no account with the address " + email);
            }
            context.setCurrentUser(person);
        } catch (SQLException | RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Says whether the site keeps its search index up to date. */
    static boolean indexes() {
        DISPATCHER.get();
        return indexes;
    }

    /** Borrows one of DSpace's dispatchers for good, and takes the indexer out of it. */
    private static synchronized Dispatcher withoutIndexer() {
        Dispatcher dispatcher = EventServiceFactory.getInstance().getEventService()
            .getDispatcher(EventService.DEFAULT_DISPATCHER);
        Collection<?> profiles = dispatcher.getConsumers();
        indexes = profiles.removeIf(p -> ((ConsumerProfile) p).getConsumer() instanceof IndexEventConsumer);
        return dispatcher;
    }

    <T extends DSpaceObject> T resolve(String handle, Class<T> type, String noun) throws Missing, SQLException {
        DSpaceObject object = Services.HANDLES.resolveToObject(context, handle);
        if (!type.isInstance(object)) {
            throw new Missing("DSpace has no " + noun + " with the handle " + handle);
        }
        return type.cast(object);
    }

    Item item(String handle) throws Missing, SQLException {
        return resolve(handle, Item.class, "item");
    }

    /** Returns all the versions of an item. The first is the newest that has been installed. */
    static List<Item> versions(Context context, Item item) throws SQLException {
        List<Item> items = new ArrayList<>();
        Item newest = item;
        VersionHistory history = Services.HISTORIES.findByItem(context, item);
        if (history != null) {
            int highest = 0;
            for (Version version : Services.VERSIONS.getVersionsByHistory(context, history)) {
                Item other = version.getItem();
                if (other != null) {
                    items.add(other);
                    if ((other.isArchived() || other.isWithdrawn()) && version.getVersionNumber() > highest) {
                        highest = version.getVersionNumber();
                        newest = other;
                    }
                }
            }
        }
        items.remove(newest);
        items.add(0, newest);
        return items;
    }

    void commitLeavingIndex() throws SQLException {
        DISPATCHER.get().dispatch(context);
        context.complete();
    }

    /** Indexes every version of some items, and throws if the index cannot be reached. */
    void index(JsonNode handles) throws Exception {
        Consumer indexer = new IndexEventConsumer();
        indexer.initialize();
        for (JsonNode handle : handles) {
            for (Item version : versions(context, item(handle.asText()))) {
                indexer.consume(context, Releases.modified(version));
            }
        }
        indexer.end(context);
        Services.named(IndexingService.class.getName(), IndexingService.class).commit();
    }

    @Override
    public void close() {
        if (context.isValid()) {
            context.abort();
        }
    }
}
