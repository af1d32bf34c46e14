package marc2dspace;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.UUID;

import org.dspace.authorize.ResourcePolicy;
import org.dspace.content.Bitstream;
import org.dspace.content.DSpaceObject;
import org.dspace.content.Item;
import org.dspace.content.service.DSpaceObjectService;
import org.dspace.content.service.InstallItemService;
import org.dspace.core.Constants;
import org.dspace.core.Context;
import org.dspace.event.Event;

/**
 * The few calls whose signatures differ between releases of DSpace. Every other call compiles to the same
 * bytes against each of them, which is what lets one set of classes serve them all.
 */
final class Releases {
    /** Returns nothing in 6, and the new values later. */
    private static final Method ADD_METADATA = method(DSpaceObjectService.class, "addMetadata", Context.class,
        DSpaceObject.class, String.class, String.class, String.class, String.class, List.class);
    /** Is new in 7.6.2. */
    private static final Method SUBMITTED_BY = method(InstallItemService.class, "getSubmittedByProvenanceMessage",
        Context.class, Item.class);

    private Releases() {
    }

    /** Adds values to a field, which is schema.element or schema.element.qualifier. */
    static <T extends DSpaceObject> void addValues(DSpaceObjectService<T> service, Context context, T object,
        String field, String language, List<String> texts) throws Exception {
        String[] parts = field.split("\\.", 3);
        call(ADD_METADATA, service, context, object, parts[0], parts[1], parts.length > 2 ? parts[2] : null,
            language.isEmpty() ? null : language, texts);
    }

    /** Returns the note that this release's importer gives a new item, if any. */
    static List<String> submittedBy(Context context, Item item) throws Exception {
        if (SUBMITTED_BY == null) {
            return Collections.emptyList();
        }
        return Collections.singletonList((String) call(SUBMITTED_BY, Services.INSTALLER, context, item));
    }

    /** Returns the event of a changed item. Its detail is a String until 9, and then an Object. */
    static Event modified(Item item) throws ReflectiveOperationException {
        Constructor<Event> constructor;
        try {
            constructor = Event.class.getConstructor(int.class, int.class, UUID.class, String.class);
        } catch (NoSuchMethodException e) {
            constructor = Event.class.getConstructor(int.class, int.class, UUID.class, Object.class);
        }
        return constructor.newInstance(Event.MODIFY, Constants.ITEM, item.getID(), null);
    }

    static long size(Bitstream bitstream) throws Exception {
        Method modern = method(Bitstream.class, "getSizeBytes");
        return (Long) call(modern != null ? modern : method(Bitstream.class, "getSize"), bitstream);
    }

    // Times are java.util.Date until 8, and of java.time from 9.

    static Instant lastModified(Item item) throws Exception {
        Object time = call(method(Item.class, "getLastModified"), item);
        return time instanceof Date ? Instant.ofEpochMilli(((Date) time).getTime()) : (Instant) time;
    }

    /** Returns a policy's StartDate or EndDate as YYYY-MM-DD, or null. */
    static String day(ResourcePolicy policy, String property) throws Exception {
        Object day = call(method(ResourcePolicy.class, "get" + property), policy);
        if (day instanceof Date) {
            day = Instant.ofEpochMilli(((Date) day).getTime()).atZone(ZoneId.systemDefault()).toLocalDate();
        }
        return day == null ? null : day.toString();
    }

    static void setDay(ResourcePolicy policy, String property, String text) throws Exception {
        if (text == null) {
            return;
        }
        LocalDate day = LocalDate.parse(text);
        Method modern = method(ResourcePolicy.class, "set" + property, LocalDate.class);
        if (modern != null) {
            call(modern, policy, day);
        } else {
            call(method(ResourcePolicy.class, "set" + property, Date.class), policy,
                Date.from(day.atStartOfDay(ZoneId.systemDefault()).toInstant()));
        }
    }

    private static Method method(Class<?> type, String name, Class<?>... parameters) {
        try {
            return type.getMethod(name, parameters);
        } catch (NoSuchMethodException e) {
            return null;
        }
    }

    private static Object call(Method method, Object receiver, Object... arguments) throws Exception {
        try {
            return method.invoke(receiver, arguments);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof Error) {
                throw (Error) e.getCause();
            }
            throw e;
        }
    }
}
